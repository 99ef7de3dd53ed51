version: 2

unit_tests:
  - name: numbers_follow_their_columns_notation
    model: int_numbers
    given:
      - input: ref('stg_variables')
        format: csv
        rows: |
          variable_id,is_validated,declared_type,validation
          1,false,numeric,
          2,false,numeric,
          3,true,numeric,number
          4,true,numeric,number_comma_decimal
      - {input: "ref('stg_settings__limits')", rows: []}
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,36/41,1,false
          1,100 units,1,false
          1,-1.5,2,false
          1,Score: 75,1,false
          1,1O,1,false
          1,"1,54",1,false
          1,-99,1,true
          2,"1,54",1,false
          3,100 units,1,false
          3,1e3,1,false
          4,"1,234",1,false
    expect:
      rows:
        - {variable_id: 1, value: 36/41, number_text: "36"}
        - {variable_id: 1, value: 100 units, number_text: "100"}
        - {variable_id: 1, value: "-1.5", number_text: "-1.5"}
        - {variable_id: 1, value: "1,54", number_text: null}
        - {variable_id: 2, value: "1,54", number_text: "1.54"}
        - {variable_id: 3, value: "1e3", number_text: "1e3"}
        - {variable_id: 4, value: "1,234", number_text: "1.234"}
