version: 2

unit_tests:
  - name: blanks_that_come_in_runs_weigh_less
    description: Both sites lack half of their values. In the south, one patient has all of those blanks.
    model: sig_measures
    overrides:
      macros:
        signal_is_on: "true"
    given:
      - input: ref('sig_settings')
        rows: [{signal: missing_values, family: share}]
      - input: ref('sig_missing_values')
        format: csv
        rows: |
          site,patient_id,numerator,denominator
          north,1,4,8
          north,2,4,8
          south,3,8,8
          south,4,0,8
      - {input: "ref('sig_dropout')", rows: []}
      - {input: "ref('sig_last_digits')", rows: []}
      - {input: "ref('sig_queries')", rows: []}
      - {input: "ref('sig_adverse_events')", rows: []}
      - {input: "ref('sig_late_visits')", rows: []}
      - {input: "ref('sig_missed_visits')", rows: []}
      - {input: "ref('sig_copied_forms')", rows: []}
      - {input: "ref('sig_low_variation')", rows: []}
      - {input: "ref('sig_other_unit')", rows: []}
    expect:
      rows:
        - {site: north, value: "0.5", weight: 2}
        - {site: south, value: "0.5", weight: 1}
