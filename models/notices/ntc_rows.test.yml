version: 2

unit_tests:
  - name: similar_ids_decimal_keys_and_a_doubtful_row_of_totals_are_named
    model: ntc_rows
    given:
      - input: ref('int_rows')
        format: csv
        rows: |
          record_id,visit_order,file_name,line
          7.0,1,a.csv,2
          7.0,2,a.csv,3
          7,1,a.csv,4
          70,1,a.csv,5
          Count,1,a.csv,6
      - input: ref('stg_key_spellings')
        rows: [{column_id: 1, was_decimal: false}, {column_id: 2, was_decimal: true}]
      - input: ref('stg_columns')
        rows: [{column_id: 1, variable_id: 1}, {column_id: 2, variable_id: 2}]
      - input: ref('int_variables')
        rows: [{variable_id: 1, name: id_site}, {variable_id: 2, name: id_visit_no}]
      - {input: "ref('stg_study')", rows: []}
      - {input: "ref('int_events')", rows: []}
      - {input: "ref('int_event_forms')", rows: []}
      - {input: "ref('int_forms_with_data')", rows: []}
      - {input: "ref('int_table_columns')", rows: []}
    expect:
      rows:
        - kind: similar_ids
          subject: record_id
          message: >-
            The ids at a.csv line 2, a.csv line 4 differ only in letter case, leading zeros or a final .0.
            They are kept as different patients.
        - kind: decimal_keys
          subject: id_visit_no
          message: Its whole numbers were saved as decimals, and are read without the .0.
        - kind: summary_row
          subject: a.csv
          message: Line 6 looks like a row of totals, but is kept as a patient. If it is none, delete it.

  - name: only_planned_visits_that_go_back_in_time_are_named
    description: >-
      Patient 1's month 3 and patient 2's baseline have the wrong year. Nothing is said of patient 3's baseline in the
      future, of an unscheduled visit, of two visits on one day, or of week 99, which often comes early.
    model: ntc_rows
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('int_events')
        format: csv
        rows: |
          event,position,is_defined,is_date
          Baseline,1,false,false
          Unscheduled 1,2,false,false
          Week 6,3,false,false
          Month 3,4,false,false
          Week 99,5,false,false
      - input: ref('int_rows')
        format: csv
        rows: |
          patient_id,event,visit_date,file_name,line
          1,Week 6,2024-02-12,a.csv,2
          1,Month 3,2023-04-01,a.csv,3
          2,Baseline,2025-01-01,a.csv,4
          2,Week 6,2024-02-12,a.csv,5
          3,Baseline,2042-01-01,a.csv,6
          3,Week 6,2024-02-12,a.csv,7
          3,Month 3,2024-04-01,a.csv,8
          3,Week 99,2024-02-01,a.csv,9
          4,Baseline,2024-01-01,a.csv,10
          4,Unscheduled 1,2023-12-01,a.csv,11
          4,Week 6,2024-02-12,a.csv,12
          4,Month 3,2024-04-01,a.csv,13
          4,Week 99,2024-07-01,a.csv,14
          5,Baseline,2024-01-01,a.csv,15
          5,Week 6,2024-01-01,a.csv,16
          5,Month 3,2024-04-01,a.csv,17
          6,Baseline,2024-01-01,a.csv,18
          6,Unscheduled 1,2024-01-10,a.csv,19
          6,Week 6,2024-02-12,a.csv,20
          7,Baseline,2024-01-01,a.csv,21
          7,Unscheduled 1,2024-01-10,a.csv,22
          7,Week 6,2024-02-12,a.csv,23
          8,Baseline,2024-01-01,a.csv,24
          8,Unscheduled 1,2024-01-10,a.csv,25
          8,Week 6,2024-02-12,a.csv,26
          8,Month 3,2024-04-01,a.csv,27
          9,Baseline,2024-01-01,a.csv,28
          9,Week 6,2024-02-12,a.csv,29
          10,Baseline,2024-01-01,a.csv,30
          10,Week 6,2024-02-12,a.csv,31
      - {input: "ref('stg_key_spellings')", rows: []}
      - {input: "ref('stg_columns')", rows: []}
      - {input: "ref('int_variables')", rows: []}
      - {input: "ref('int_event_forms')", rows: []}
      - {input: "ref('int_forms_with_data')", rows: []}
      - {input: "ref('int_table_columns')", rows: []}
    expect:
      rows:
        - kind: visits_out_of_order
          message: >-
            A visit is dated before the one that it should follow: a.csv line 3 before a.csv line 2; a.csv line 5
            before a.csv line 4. Check both dates, since start_date, visit_day and the order of named visits rest on
            them.
