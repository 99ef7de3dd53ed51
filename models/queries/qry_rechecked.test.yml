version: 2

unit_tests:
  - name: a_query_is_rechecked_only_where_its_data_is_in_the_export
    description: Removing a visit mends `unexpected_visit`, and no other check here.
    model: qry_rechecked
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_study')
        rows: [{has_start: false, visit_numbers: "[1]", unknown_fields: "[surname]"}]
      - input: ref('stg_history__queries')
        format: csv
        rows: |
          issue_id,record_id,event,form,field,latest_check_id,has_row,is_latest
          here,A,v1,vitals,weight,out_of_range,true,true
          patient_gone,B,v1,vitals,weight,out_of_range,true,true
          visit_gone,A,v2,vitals,weight,out_of_range,true,true
          visit_removed,A,v9,,,unexpected_visit,true,true
          field_gone,A,v1,vitals,pulse,out_of_range,true,true
          field_emptied,A,v1,vitals,surname,missing_value,true,true
          withheld,A,v1,vitals,weight,outlier,true,true
      - input: ref('int_rows')
        rows: [{record_id: A, event: v1}]
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, field: weight, form: vitals, is_key: false}
          - {variable_id: 2, field: surname, form: vitals, is_key: false}
      - input: ref('int_row_forms')
        rows: [{row_id: 1, record_id: A, event: v1, form: ""}]
      - input: ref('withheld_as_consequence')
        rows: [{row_id: 1, form: vitals, field: weight, check_id: outlier, cause: out_of_range}]
      - {input: "ref('int_readings')", rows: []}
      - {input: "ref('int_limits')", rows: []}
      - {input: "ref('stg_settings__rules')", rows: []}
      - {input: "ref('withheld_as_unknown')", rows: []}
      - {input: "ref('withheld_until_answered')", rows: []}
      - {input: "ref('stg_settings__derived')", rows: []}
    expect:
      rows:
        - {issue_id: here}
        - {issue_id: visit_removed}

  - name: a_query_is_rechecked_only_while_the_study_still_has_its_check
    description: >-
      `weight` has limits and is not required. The study has no schedule.
    model: qry_rechecked
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_study')
        rows: [{has_start: false, visit_numbers: "[]"}]
      - input: ref('stg_history__queries')
        format: csv
        rows: |
          issue_id,record_id,event,form,field,latest_check_id,has_row,is_latest
          has_limits,A,v1,vitals,weight,out_of_range,true,true
          not_required,A,v1,vitals,weight,missing_value,true,true
          no_schedule,A,v1,vitals,weight,visit_window,true,true
          rule_here,A,v1,vitals,weight,rule:a,true,true
          rule_gone,A,v1,vitals,weight,rule:b,true,true
          own,A,v1,vitals,weight,manual,true,true
      - input: ref('int_rows')
        rows: [{record_id: A, event: v1}]
      - input: ref('int_variables')
        rows: [{variable_id: 1, field: weight, form: vitals, is_key: false, is_required: false}]
      - input: ref('int_limits')
        rows: [{variable_id: 1}]
      - input: ref('stg_settings__rules')
        rows: [{rule_id: a, reads_only_exported_fields: true}]
      - {input: "ref('int_readings')", rows: []}
      - {input: "ref('withheld_as_unknown')", rows: []}
      - {input: "ref('withheld_until_answered')", rows: []}
      - {input: "ref('withheld_as_consequence')", rows: []}
      - {input: "ref('int_row_forms')", rows: []}
      - {input: "ref('stg_settings__derived')", rows: []}
    expect:
      format: csv
      rows: |
        issue_id,has_check
        has_limits,true
        not_required,false
        no_schedule,false
        rule_here,true
        rule_gone,false
        own,true
