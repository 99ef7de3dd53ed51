version: 2

unit_tests:
  - name: named_visits_go_by_their_sense
    model: int_events
    given:
      - {input: "ref('stg_events')", rows: []}
      - {input: "ref('stg_study')", rows: [{defines_events: false}]}
      - {input: "ref('int_dates')", rows: []}
      - {input: "ref('stg_variables')", rows: []}
      - input: ref('int_source_rows')
        rows: [{event: Baseline}, {event: End of study}, {event: Month 6}, {event: Screening}, {event: Week 12}]
    expect:
      rows:
        - {event: Screening, position: 1}
        - {event: Baseline, position: 2}
        - {event: Week 12, position: 3}
        - {event: Month 6, position: 4}
        - {event: End of study, position: 5}

  - name: a_stay_in_hospital_comes_before_its_follow_up
    model: int_events
    given:
      - {input: "ref('stg_events')", rows: []}
      - {input: "ref('stg_study')", rows: [{defines_events: false}]}
      - {input: "ref('int_dates')", rows: []}
      - {input: "ref('stg_variables')", rows: []}
      - input: ref('int_source_rows')
        rows: [{event: 1 year}, {event: 6 weeks}, {event: Day 3}, {event: Discharge}, {event: Post-op}, {event: Pre-op}]
    expect:
      rows:
        - {event: Pre-op, position: 1}
        - {event: Post-op, position: 2}
        - {event: Day 3, position: 3}
        - {event: Discharge, position: 4}
        - {event: 6 weeks, position: 5}
        - {event: 1 year, position: 6}

  - name: a_numbered_extra_visit_does_not_put_months_before_weeks
    model: int_events
    given:
      - {input: "ref('stg_events')", rows: []}
      - {input: "ref('stg_study')", rows: [{defines_events: false}]}
      - {input: "ref('int_dates')", rows: []}
      - {input: "ref('stg_variables')", rows: []}
      - input: ref('int_source_rows')
        rows: [{event: Baseline}, {event: Month 3}, {event: Unscheduled 1}, {event: Week 6}, {event: Week 99}]
    expect:
      rows:
        - {event: Baseline, position: 1}
        - {event: Unscheduled 1, position: 2}
        - {event: Week 6, position: 3}
        - {event: Month 3, position: 4}
        - {event: Week 99, position: 5}
