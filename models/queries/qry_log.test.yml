version: 2

unit_tests:
  - name: the_log_has_each_thing_that_happened_to_a_query
    model: qry_log
    given:
      - input: ref('stg_history__queries')
        rows: [{query_id: q, issue_id: a, round: 1, is_latest: true}]
      - input: ref('stg_history__rounds')
        rows: [{round: 1, step: 1, undo_step: 4, is_undone: true}]
      - input: ref('stg_history__steps')
        rows:
          - {step: 1, command: send, done_by: ann}
          - {step: 4, command: undo, done_by: bo}
      - input: ref('qry_sendings')
        rows: [{query_id: q, step: 1, is_asking: true}]
      - input: ref('qry_remarks')
        rows: [{issue_id: a, step: 2, party: site, choice: "Yes", is_unclear: false}]
      - input: ref('stg_history__resolutions')
        rows: [{issue_id: a, step: 3}]
      - {input: "ref('stg_history__decisions')", rows: []}
      - {input: "ref('stg_history__own_queries')", rows: []}
      - {input: "ref('stg_history__rules')", rows: []}
      - {input: "ref('qry_states')", rows: []}
    expect:
      format: csv
      rows: |
        step,action,query_id,done_by
        1,round,,ann
        1,sent,q,ann
        2,answer,q,
        3,resolved,q,
        4,undo,,bo
