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

  - name: a_visit_is_not_expected_without_a_start_or_after_an_exit_without_a_date
    description: >-
      The visit of arm 1 is planned for 1 July, and is long overdue. Who left on that very day still owes it, and who
      came after leaving has attended. A patient of arm 2 has no such visit.
    model: int_schedule
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('stg_variables')
        rows: [{variable_id: 1, is_start: true, is_exit: false}, {variable_id: 2, is_start: false, is_exit: true}]
      - input: ref('int_events')
        rows:
          - {event: intake, arm: 1, is_always_expected: false}
          - {event: visit, arm: 1, day: 30, days_after: 5, is_always_expected: false}
          - {event: intake_2, arm: 2, is_always_expected: false}
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,no_start,intake,1
          2,2,left_the_day_before,intake,1
          3,3,left_on_the_day,intake,1
          4,4,left_on_an_unknown_day,intake,1
          5,5,other_arm,intake_2,1
          6,6,seen_after_leaving,intake,1
          7,6,seen_after_leaving,visit,2
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id,value
          2,1,2025-06-01
          2,2,2025-06-30
          3,1,2025-06-01
          3,2,2025-07-01
          4,1,2025-06-01
          4,2,UNK
          5,1,2025-06-01
          6,1,2025-06-01
          6,2,2025-06-30
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,typed_text
          1,2025-06-01,2025-06-01
          2,2025-06-30,2025-06-30
          2,2025-07-01,2025-07-01
          2,UNK,
    expect:
      format: csv
      rows: |
        record_id,event,is_expected,has_left_before
        no_start,intake,true,false
        no_start,visit,false,false
        left_the_day_before,intake,true,false
        left_the_day_before,visit,false,true
        left_on_the_day,intake,true,false
        left_on_the_day,visit,true,false
        left_on_an_unknown_day,intake,true,false
        left_on_an_unknown_day,visit,false,false
        other_arm,intake_2,true,false
        seen_after_leaving,intake,true,false
        seen_after_leaving,visit,true,true
