version: 2

unit_tests:
  - name: a_round_does_not_make_an_issue_repeated_before_the_next_run
    model: issues
    given:
      - input: ref('stg_study')
        rows: [{step: 3}]
      - input: ref('qry_issues')
        format: csv
        rows: |
          issue_id
          unsent
          sent_today
          sent_before
      - input: ref('qry_states')
        rows:
          - {issue_id: sent_today, status: repeated}
          - {issue_id: sent_before, status: repeated}
      - input: ref('qry_sendings')
        rows:
          - {issue_id: sent_before, round: 1, step: 1, status: new, is_asking: true, is_undone: false}
          - {issue_id: sent_today, round: 2, step: 4, status: new, is_asking: true, is_undone: false}
    expect:
      format: csv
      rows: |
        issue_id,status
        unsent,new
        sent_today,new
        sent_before,repeated
