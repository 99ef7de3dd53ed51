version: 2

unit_tests:
  - name: named_visits_go_by_their_sense
    model: int_events
    given:
      - {input: "source('raw', 'events')", rows: []}
      - {input: "source('raw', 'study')", rows: [{source: audit}]}
      - {input: "ref('int_dates')", rows: []}
      - {input: "ref('int_declared_variables')", rows: []}
      - input: ref('int_source_rows')
        rows: [{event: Baseline}, {event: End of study}, {event: Month 6}, {event: Screening}, {event: Week 12}]
    expect:
      rows:
        - {event: Screening, position: 1}
        - {event: Baseline, position: 2}
        - {event: Week 12, position: 3}
        - {event: Month 6, position: 4}
        - {event: End of study, position: 5}
