version: 2

unit_tests:
  - name: only_a_planned_visit_that_has_fallen_due_can_be_missed
    model: sig_missed_visits
    given:
      - input: ref('int_rows')
        rows: [{patient_id: 1, event: week_4}]
      - input: ref('int_events')
        rows:
          - {event: start, day: 0}
          - {event: week_4, day: 28}
      - input: ref('int_quality_events')
        rows:
          - {event: start, is_visit: true}
          - {event: week_4, is_visit: true}
      - input: ref('int_schedule')
        format: csv
        rows: |
          patient_id,event,is_expected
          1,start,true
          1,week_4,true
          2,week_4,true
          3,week_4,false
    expect:
      rows:
        - {patient_id: 1, numerator: 0}
        - {patient_id: 2, numerator: 1}
