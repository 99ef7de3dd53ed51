version: 2

unit_tests:
  - name: only_logic_that_is_false_hides_a_value
    model: chk_hidden_value
    given:
      - {input: "ref('int_variables')", rows: [{variable_id: 1, field: a}]}
      - {input: "ref('int_rows')", rows: [{row_id: 1, entered: "01"}, {row_id: 2, entered: "01"}, {row_id: 4, entered: "01"}]}
      - input: ref('int_logic')
        rows:
          - {row_id: 1, purpose: branching, subject: a, result: "false"}
          - {row_id: 2, purpose: branching, subject: a, result: "true"}
          - {row_id: 4, purpose: branching, subject: a, result: "false"}
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,field,value,is_answer,is_missing_code
          1,1,a,5,true,false
          2,1,a,5,true,false
          3,1,a,5,true,false
          4,1,a,UNK,true,true
    expect:
      rows: [{row_id: 1, value: "5"}]
