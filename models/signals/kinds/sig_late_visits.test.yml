version: 2

unit_tests:
  - name: a_visit_is_late_from_the_day_after_its_window
    model: sig_late_visits
    given:
      - input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, event: week_4, visit_order: 1, visit_date: "2026-02-01"}
          - {row_id: 2, patient_id: 2, event: week_4, visit_order: 1, visit_date: "2026-02-02"}
      - input: ref('int_events')
        rows: [{event: week_4, day: 28, days_after: 3}]
      - input: ref('int_schedule')
        rows:
          - {patient_id: 1, event: week_4, planned_date: "2026-01-29"}
          - {patient_id: 2, event: week_4, planned_date: "2026-01-29"}
    expect:
      rows:
        - {patient_id: 1, days_late: 0, numerator: 0}
        - {patient_id: 2, days_late: 1, numerator: 1}
