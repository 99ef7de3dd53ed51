version: 2

unit_tests:
  - name: an_issues_id_comes_from_its_place_and_its_rules_first_name
    description: These ids are in users' histories, so they must never change.
    model: findings
    given:
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,form,field,value,check_id,is_asked_for
          1,vitals,weight,700,out_of_range,true
          1,vitals,weight,700,rule:new_name,true
          1,vitals,weight,700,outlier,false
      - input: ref('int_row_forms')
        rows: [{row_id: 1, record_id: "101", event: week_4, form: ""}]
      - input: ref('stg_history__rules')
        rows: [{step: 2, check_id: "rule:new_name", rule_key: old_name}]
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('int_tolerated_values')", rows: []}
      - {input: "ref('int_events')", rows: []}
      - {input: "ref('stg_forms')", rows: []}
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('withheld_as_unknown')", rows: []}
      - {input: "ref('withheld_until_answered')", rows: []}
      - {input: "ref('withheld_as_consequence')", rows: []}
    expect:
      rows:
        - {check_id: out_of_range, issue_id: f8aa9a3e1b4438bd4a7b}
        - {check_id: "rule:new_name", issue_id: "358a0a267a5cad529ca4"}

  - name: a_finding_is_worded_and_masked_unless_it_is_withheld
    description: Braces in a label stay text. The column of `guess` may be another field's.
    model: findings
    given:
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,form,field,value,check_id,is_asked_for,wording,minimum
          1,entry,born,1850,out_of_range,true,{label} is before {min} at {event},1900
          1,entry,age,176,out_of_range,true,,
          1,entry,guess,5,out_of_range,true,,
          1,entry,height,999,out_of_range,true,,
      - input: ref('int_row_forms')
        rows: [{row_id: 1, record_id: "101", event: week_4, form: ""}]
      - input: ref('int_fields')
        rows:
          - {field: born, label: "Born {min}", reveals_identifier: true, is_guessed: false}
          - {field: guess, label: Guess, reveals_identifier: false, is_guessed: true}
      - input: ref('int_events')
        rows: [{event: week_4, label: Week 4}]
      - input: ref('withheld_as_consequence')
        rows: [{row_id: 1, form: entry, field: age, check_id: out_of_range}]
      - input: ref('int_tolerated_values')
        rows: [{field: height, value: "999", check_id: out_of_range}]
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('stg_history__rules')", rows: []}
      - {input: "ref('stg_forms')", rows: []}
      - {input: "ref('withheld_as_unknown')", rows: []}
      - {input: "ref('withheld_until_answered')", rows: []}
    expect:
      rows: [{field: born, masked_value: "(masked)", message: "Born {min} is before 1900 at Week 4"}]
