version: 2

unit_tests:
  - name: open_before_and_new_less_closed_is_open
    model: query_rounds
    given:
      - input: ref('stg_history__rounds')
        format: csv
        rows: |
          round,step,sent_on,is_undone
          1,1,2026-01-15,false
          2,2,2026-02-15,false
          3,3,2026-03-15,false
      - input: ref('qry_queries')
        format: csv
        rows: |
          issue_id,site
          a,north
          b,north
          c,north
      - input: ref('qry_sendings')
        format: csv
        rows: |
          issue_id,round,status,site,is_asking,is_undone
          a,1,new,north,true,false
          b,1,new,north,true,false
          a,2,repeated,north,true,false
          c,2,new,north,true,false
          b,3,reopened,north,true,false
      - {input: "ref('stg_history__resolutions')", rows: []}
    expect:
      format: csv
      rows: |
        round,n_open_before,n_new,n_reopened,n_closed,n_open
        1,0,2,0,0,2
        2,2,1,0,1,2
        3,2,0,1,2,1
