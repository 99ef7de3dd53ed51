version: 2

unit_tests:
  - name: a_visit_is_expected_once_its_window_is_past_unless_the_patient_left
    model: int_schedule
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-02-06}]}
      - input: ref('stg_variables')
        rows: [{variable_id: 1, is_start: true, is_exit: false}, {variable_id: 2, is_start: false, is_exit: true}]
      - input: ref('int_events')
        rows:
          - {event: first, arm: 1, is_always_expected: false}
          - {event: month, arm: 1, day: 30, days_after: 5, is_always_expected: false}
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,overdue,first,1
          2,2,not_due,first,1
          3,3,died,first,1
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id,value
          1,1,1 Jan 2026
          2,1,2 Jan 2026
          3,1,1 Jan 2026
          3,2,30 Jan 2026
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,typed_text
          1,1 Jan 2026,2026-01-01
          1,2 Jan 2026,2026-01-02
          2,30 Jan 2026,2026-01-30
    expect:
      format: csv
      rows: |
        record_id,event,is_expected
        overdue,first,true
        overdue,month,true
        not_due,first,true
        not_due,month,false
        died,first,true
        died,month,false
