version: 2

unit_tests:
  - name: a_problem_that_is_gone_is_resolved_only_if_it_was_rechecked
    model: qry_states
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_study')
        rows: [{as_of: "2026-02-15"}]
      - input: ref('qry_queries')
        format: csv
        rows: |
          query_id,issue_id,check_id,round
          q1,still_there,out_of_range,1
          q2,mended,out_of_range,1
          q3,unseen,out_of_range,1
          q4,back,out_of_range,1
      - input: ref('qry_sendings')
        format: sql
        rows: |
          select issue_id, 1 as round, 1 as step, date '2026-01-15' as sent_on, '700' as value, true as is_asking,
              false as is_undone
          from unnest(['still_there', 'mended', 'unseen', 'back']) as sent (issue_id)
      - input: ref('qry_issues')
        rows:
          - {issue_id: still_there, value: "700"}
          - {issue_id: back, value: "700"}
      - input: ref('qry_rechecked')
        rows:
          - {issue_id: still_there, has_check: true}
          - {issue_id: mended, has_check: true}
      - input: ref('stg_history__resolutions')
        rows: [{issue_id: back, step: 2}]
      - {input: "ref('stg_history__decisions')", rows: []}
      - {input: "ref('qry_answers')", rows: []}
      - {input: "ref('stg_history__steps')", rows: []}
    expect:
      format: csv
      rows: |
        issue_id,status,outcome,reopened_because
        still_there,repeated,open,
        mended,,resolved,
        unseen,,not_checked,
        back,reopened,open,problem_returned

  - name: an_answer_closes_a_query_for_the_value_that_it_was_given_for
    description: A site cannot confirm a blank, and the centre's later "Not closed" overrules a confirmation.
    model: qry_states
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_study')
        rows: [{as_of: "2026-02-15"}]
      - input: ref('qry_queries')
        format: csv
        rows: |
          query_id,issue_id,check_id,round
          q1,same,out_of_range,1
          q2,changed,out_of_range,1
          q3,blank,missing_value,1
          q4,lost,missing_value,1
          q5,overruled,out_of_range,1
      - input: ref('qry_sendings')
        format: sql
        rows: |
          select issue_id, 1 as round, 1 as step, date '2026-01-15' as sent_on, '700' as value, true as is_asking,
              false as is_undone
          from unnest(['same', 'changed', 'blank', 'lost', 'overruled']) as sent (issue_id)
      - input: ref('qry_issues')
        format: csv
        rows: |
          issue_id,value
          same,700.0
          changed,710
          blank,700
          lost,700
          overruled,700
      - input: ref('qry_answers')
        format: csv
        rows: |
          issue_id,step,recency,value,corrected,cc_conclusion
          same,2,1,700,2,
          changed,2,2,700,2,
          blank,2,3,700,2,
          lost,2,4,700,0,1
          overruled,2,5,700,2,
          overruled,3,6,700,,2
      - {input: "ref('stg_history__decisions')", rows: []}
      - {input: "ref('stg_history__resolutions')", rows: []}
      - {input: "ref('qry_rechecked')", rows: []}
      - {input: "ref('stg_history__steps')", rows: []}
    expect:
      format: csv
      rows: |
        issue_id,status,outcome,reopened_because
        same,confirmed,confirmed,
        changed,reopened,open,changed_after_closing
        blank,repeated,open,
        lost,unfixable,unfixable,
        overruled,repeated,open,

  - name: a_decision_holds_or_withdraws_a_query
    model: qry_states
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_study')
        rows: [{as_of: "2026-02-15"}]
      - input: ref('qry_queries')
        format: csv
        rows: |
          query_id,issue_id,check_id,round
          q1,held,out_of_range,1
          q2,withdrawn,out_of_range,1
          q3,changed,out_of_range,1
      - input: ref('qry_sendings')
        format: sql
        rows: |
          select issue_id, 1 as round, 1 as step, date '2026-01-15' as sent_on, '700' as value, true as is_asking,
              false as is_undone
          from unnest(['held', 'withdrawn', 'changed']) as sent (issue_id)
      - input: ref('qry_issues')
        format: csv
        rows: |
          issue_id,value
          held,700
          withdrawn,700
          changed,710
      - input: ref('stg_history__decisions')
        format: csv
        rows: |
          issue_id,step,decision,value,is_latest
          held,2,hold,700,true
          withdrawn,2,withdraw,700,true
          changed,2,withdraw,700,true
      - {input: "ref('stg_history__resolutions')", rows: []}
      - {input: "ref('qry_answers')", rows: []}
      - {input: "ref('qry_rechecked')", rows: []}
      - {input: "ref('stg_history__steps')", rows: []}
    expect:
      format: csv
      rows: |
        issue_id,status,outcome,reopened_because
        held,held,held,
        withdrawn,withdrawn,withdrawn,
        changed,reopened,open,changed_after_withdrawal
