version: 2

unit_tests:
  - name: ticks_keep_to_their_action_tags
    model: chk_invalid_choice
    given:
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,field,code,is_missing_code_box,is_exclusive
          1,box,1,false,false
          2,box,99,false,true
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,field,code,flag
          1,1,box,1,true
          1,2,box,99,true
          2,1,box,1,false
          2,2,box,99,true
    expect:
      rows: [{row_id: 1, value: "1, 99", message_id: exclusive_choice}]
