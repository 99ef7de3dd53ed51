version: 2

unit_tests:
  - name: a_contradicted_type_raises_no_invalid_value
    model: chk_invalid_value
    given:
      - {input: "ref('int_variables')", rows: [{variable_id: 1, data_type: numeric}]}
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,fault,contradicts_type
          1,1,invalid_value,false
          2,1,invalid_value,true
          3,1,,false
    expect:
      rows: [{row_id: 1, detail: number}]
