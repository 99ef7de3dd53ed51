version: 2

unit_tests:
  - name: an_answer_speaks_of_the_value_that_its_site_saw
    description: The value was 700 in round 1 and 710 in round 2. An answer that is linked already keeps its value.
    model: qry_answers
    given:
      - input: ref('stg_history__answers')
        format: csv
        rows: |
          answer_id,query_id,round,answered_on,is_linked,linked_issue_id,linked_round,linked_value
          on_sheet_1,q,1,,false,,,
          dated_early,q,,2026-01-20,false,,,
          undated,q,,,false,,,
          linked,q,2,,true,a,1,690
      - input: ref('stg_history__queries')
        rows: [{query_id: q, issue_id: a}]
      - input: ref('qry_issues')
        rows: [{issue_id: a, value: "720"}]
      - input: ref('qry_sendings')
        rows:
          - {issue_id: a, round: 1, value: "700", sent_on: "2026-01-15", is_asking: true}
          - {issue_id: a, round: 2, value: "710", sent_on: "2026-02-15", is_asking: true}
    expect:
      format: csv
      rows: |
        answer_id,issue_id,round,value
        on_sheet_1,a,1,700
        dated_early,a,1,700
        undated,a,2,710
        linked,a,1,690

  - name: another_tools_answer_is_matched_by_a_wording_that_fits_one_issue
    model: qry_answers
    given:
      - input: ref('stg_history__answers')
        rows:
          - {answer_id: by_earlier_wording, record_id: "101", message: Old words, is_linked: false}
          - {answer_id: fits_two, record_id: "101", message: Missing Date, is_linked: false}
      - input: ref('qry_issues')
        format: csv
        rows: |
          issue_id,record_id,message,earlier_message
          a,101,New words,Old words
          b,101,Missing Date,
          c,101,Missing Date,
      - {input: "ref('stg_history__queries')", rows: []}
      - {input: "ref('qry_sendings')", rows: []}
    expect:
      rows:
        - {answer_id: by_earlier_wording, issue_id: a}
        - {answer_id: fits_two, issue_id: null}
