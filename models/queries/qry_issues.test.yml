version: 2

unit_tests:
  - name: a_standing_own_query_follows_its_patients_findings
    model: qry_issues
    given:
      - input: ref('findings')
        rows: [{issue_id: a, record_id: A, check_id: "rule:new_name", position: 1}]
      - input: ref('stg_history__rules')
        rows: [{step: 1, check_id: "rule:new_name", rule_key: old_name}]
      - input: ref('qry_own_queries')
        rows:
          - {issue_id: own, record_id: A, is_standing: true}
          - {issue_id: mended, record_id: A, is_standing: false}
    expect:
      rows:
        - {issue_id: a, check_id: "rule:new_name", rule_key: old_name, position: 1}
        - {issue_id: own, check_id: manual, rule_key: null, position: "1.5"}
