version: 2

unit_tests:
  - name: a_withdrawal_asks_nothing
    model: qry_sendings
    given:
      - input: ref('stg_history__sendings')
        rows:
          - {query_id: q, round: 1, status: new}
          - {query_id: q, round: 2, status: withdrawn}
      - input: ref('stg_history__queries')
        rows: [{query_id: q, issue_id: a}]
      - input: ref('stg_history__rounds')
        rows:
          - {round: 1, is_undone: false}
          - {round: 2, is_undone: true}
    expect:
      rows:
        - {issue_id: a, round: 1, is_asking: true, is_undone: false}
        - {issue_id: a, round: 2, is_asking: false, is_undone: true}
