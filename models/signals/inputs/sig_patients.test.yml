version: 2

unit_tests:
  - name: leaving_near_the_planned_end_is_no_dropout
    description: The study lasts 100 days. C is still in it.
    model: sig_patients
    overrides:
      macros:
        signal_is_on: "true"
    given:
      - input: ref('stg_study')
        rows: [{as_of: "2026-06-01"}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,site,visit_order
          1,1,A,north,1
          2,2,B,north,1
          3,3,C,north,1
      - input: ref('int_schedule')
        format: sql
        rows: |
          select range as patient_id, date '2026-01-01' as start_date, start_date + 100 as planned_date from range(1, 4)
      - input: ref('int_fields')
        rows: [{field: left_on, is_exit: true}]
      - input: ref('int_read_cells')
        rows:
          - {row_id: 1, field: left_on, typed_text: "2026-01-31"}
          - {row_id: 2, field: left_on, typed_text: "2026-04-06"}
      - {input: "ref('sig_leavers')", rows: []}
    expect:
      format: csv
      rows: |
        record_id,has_left,days_on_study
        A,true,30
        B,false,95
        C,false,100
