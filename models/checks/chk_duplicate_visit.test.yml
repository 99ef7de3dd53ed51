version: 2

unit_tests:
  - name: rows_without_an_id_are_no_duplicates
    model: chk_duplicate_visit
    given:
      - {input: "ref('int_events')", rows: [{event: "1", number: 1}, {event: "01", number: 1}]}
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,A,1,1
          2,1,A,01,2
          3,3,,1,1
          4,4,,1,1
    expect:
      rows: [{row_id: 1, value: 2 rows}]

  - name: a_table_without_visits_repeats_a_patient
    model: chk_duplicate_visit
    given:
      - {input: "ref('int_events')", rows: [{event: "", is_defined: false}]}
      - input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, record_id: A, event: "", visit_order: 1}
          - {row_id: 2, patient_id: 1, record_id: A, event: "", visit_order: 2}
    expect:
      rows: [{row_id: 1, message_id: duplicate_patient}]
