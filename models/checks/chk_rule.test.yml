version: 2

unit_tests:
  - name: a_broken_rule_shows_what_it_read_and_masks_identifiers
    description: The rule is false on row 2, and the form of row 3 is not started.
    model: chk_rule
    given:
      - input: ref('int_logic')
        format: csv
        rows: |
          row_id,purpose,subject,expression_id,result
          1,rule,minor,1,true
          2,rule,minor,1,false
          3,rule,minor,1,true
      - input: ref('stg_settings__rules')
        rows: [{rule_id: minor, form: entry, field: age, message: Too young}]
      - input: ref('int_row_forms')
        format: csv
        rows: |
          row_id,form,is_started
          1,entry,true
          2,entry,true
          3,entry,false
      - input: ref('stg_logic__expressions')
        rows: [{expression_id: 1, block_id: 1, input_ids: "[1, 2, 3]"}]
      - input: ref('stg_logic__inputs')
        format: csv
        rows: |
          block_id,input_id,spelling,name
          1,1,[age],age
          1,2,[name],name
          1,3,[guardian],guardian
      - input: ref('int_logic_inputs')
        rows: [{block_id: 1, row_id: 1, input_ids: "[2, 1]", input_values: "[Ann, 17]"}]
      - input: ref('int_variables')
        rows: [{name: name, field: name}]
      - input: ref('int_fields')
        rows: [{field: name, reveals_identifier: true}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,is_only_on_patient_sheet
          1,1,false
          2,2,false
          3,3,false
    expect:
      format: csv
      rows: |
        row_id,check_id,value,masked_value
        1,rule:minor,[age] = 17; [name] = Ann; [guardian] = (blank),[age] = 17; [name] = (masked); [guardian] = (blank)
