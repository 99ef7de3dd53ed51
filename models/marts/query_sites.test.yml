version: 2

unit_tests:
  - name: a_site_is_awaited_for_its_open_queries_without_an_answer
    model: query_sites
    given:
      - input: ref('qry_sendings')
        format: csv
        rows: |
          issue_id,round,site,sent_on,is_asking,is_undone
          answered,1,north,2026-01-15,true,false
          silent,1,north,2026-01-15,true,false
          mended,1,north,2026-01-15,true,false
      - input: ref('qry_remarks')
        rows:
          - {issue_id: answered, party: site, round: 1, said_on: "2026-01-19"}
          - {issue_id: silent, party: centre, round: 1, said_on: "2026-01-16"}
      - input: ref('qry_states')
        format: csv
        rows: |
          issue_id,outcome
          answered,open
          silent,open
          mended,resolved
      - {input: "ref('stg_history__rounds')", rows: []}
    expect:
      rows: [{site: north, n_queries: 3, n_answered: 1, median_days_to_answer: 4, n_awaited: 1}]
