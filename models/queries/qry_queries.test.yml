version: 2

unit_tests:
  - name: a_query_counts_once_it_has_reached_a_site
    description: A round that was taken back reached nobody, unless an answer shows that it did. Another tool sent `d`.
    model: qry_queries
    given:
      - input: ref('stg_history__queries')
        format: csv
        rows: |
          query_id,issue_id,round,first_sent_on,is_latest
          sent,a,1,2026-01-15,true
          undone,b,2,2026-01-15,true
          undone_but_answered,c,2,2026-01-15,true
      - input: ref('qry_sendings')
        format: csv
        rows: |
          issue_id,sent_on,is_asking,is_undone
          a,2026-01-15,true,false
          b,2026-01-15,true,true
          c,2026-01-15,true,true
      - input: ref('qry_answers')
        rows:
          - {issue_id: c, query_id: undone_but_answered, received_on: "2026-02-01", is_answered: true}
          - {issue_id: d, query_id: theirs, date_query: "2025-12-01", received_on: "2026-02-01", is_answered: true}
      - input: ref('qry_issues')
        rows: [{issue_id: d}]
    expect:
      format: csv
      rows: |
        issue_id,query_id,first_sent_on,is_stored
        a,sent,2026-01-15,true
        c,undone_but_answered,2026-01-15,true
        d,theirs,2025-12-01,false
