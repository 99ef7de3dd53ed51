version: 2

unit_tests:
  - name: a_conclusion_does_not_repeat_the_sites_answer
    model: qry_remarks
    given:
      - input: ref('qry_answers')
        format: csv
        rows: |
          answer_id,issue_id,round,recency,corrected,site_note,cc_conclusion
          first,a,1,1,0,Notes lost,
          second,a,1,2,0,Notes lost,1
    expect:
      rows:
        - {answer_id: first, party: site, remark: "No. Notes lost"}
        - {answer_id: second, party: centre, remark: Permanently unfixable}
