version: 2

unit_tests:
  - name: the_last_day_of_a_window_is_inside
    description: The visit is due from day 25 to day 33. A second instance has no planned date.
    model: chk_visit_window
    given:
      - input: ref('int_variables')
        rows: [{variable_id: 1, is_visit_date: true}]
      - input: ref('int_events')
        rows: [{event: week_4, day: 28, days_before: 3, days_after: 5}]
      - input: ref('int_schedule')
        rows: [{patient_id: 1, event: week_4, start_date: "2026-01-01"}]
      - input: ref('int_rows')
        format: sql
        rows: |
          select range as row_id, 1 as patient_id, 'week_4' as event, if(range = 5, 2, 1) as instance from range(1, 6)
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,typed_text
          1,1,2026-01-25
          2,1,2026-01-26
          3,1,2026-02-03
          4,1,2026-02-04
          5,1,2026-06-01
    expect:
      rows:
        - {row_id: 1, minimum: "25", maximum: "33"}
        - {row_id: 4, minimum: "25", maximum: "33"}
