version: 2

unit_tests:
  - name: a_query_ages_until_it_is_closed
    model: query_history
    given:
      - input: ref('stg_study')
        rows: [{as_of: "2026-02-15"}]
      - input: ref('qry_queries')
        rows:
          - {issue_id: open, first_sent_on: "2026-01-15"}
          - {issue_id: closed, first_sent_on: "2026-01-15"}
      - input: ref('qry_states')
        rows:
          - {issue_id: open}
          - {issue_id: closed, closed_on: "2026-01-20"}
      - {input: "ref('qry_sendings')", rows: []}
      - {input: "ref('qry_remarks')", rows: []}
    expect:
      rows:
        - {issue_id: open, age_days: 31}
        - {issue_id: closed, age_days: 5}
