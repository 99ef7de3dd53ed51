version: 2

unit_tests:
  - name: a_round_asks_what_is_open_and_tells_of_withdrawals
    description: A withdrawal goes to the site that was asked, though its patient has moved.
    model: qry_outbox
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('qry_issues')
        format: csv
        rows: |
          issue_id,site,check_id
          fresh,south,out_of_range
          blank,south,missing_value
          held,south,out_of_range
          taken_back,south,out_of_range
      - input: ref('qry_states')
        format: csv
        rows: |
          issue_id,status,corrected,must_tell_withdrawn,reason
          blank,repeated,2,false,
          held,held,,false,
          taken_back,withdrawn,,true,Our slip
      - input: ref('qry_queries')
        rows:
          - {query_id: q1, issue_id: blank, site: south}
          - {query_id: q2, issue_id: taken_back, site: south}
      - input: ref('qry_sendings')
        rows: [{issue_id: taken_back, round: 1, site: north, status: new, is_undone: false}]
      - {input: "ref('qry_remarks')", rows: []}
    expect:
      format: csv
      rows: |
        issue_id,site,status_note
        fresh,south,New
        blank,south,Repeated: a missing value cannot be confirmed
        taken_back,north,"Withdrawn, no answer is needed: Our slip"
