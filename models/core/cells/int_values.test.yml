version: 2

unit_tests:
  - name: a_missing_code_counts_unless_the_variable_refuses_it_or_offers_it_as_a_choice
    description: >-
      Variable 2 takes no missing-data codes, 3 has the choice NA, 4 is the box that stands for a code, and 5 declares 9
      as missing for itself. The value 71 lost to an earlier column, and is read though no cell holds it.
    model: int_values
    given:
      - input: ref('stg_variables')
        format: csv
        rows: |
          variable_id,takes_missing_codes,is_missing_code_box
          1,true,false
          2,false,false
          3,true,false
          4,false,true
          5,true,false
      - {input: "ref('stg_missing_codes')", rows: [{code: "-99"}, {code: NA}]}
      - input: ref('stg_choices')
        rows:
          - {variable_id: 3, code: NA, is_on_form: true, is_missing: false}
          - {variable_id: 5, code: "9", is_missing: true}
      - input: ref('int_cells')
        format: csv
        rows: |
          variable_id,value
          1,9
          1,9
          1,-99
          1,-99.0
          2,NA
          3,NA
          4,1
          4,0
          5,9
      - input: ref('int_entries')
        rows: [{variable_id: 1, value: "9", has_rivals: true}, {variable_id: 1, value: "71", has_rivals: true}]
    expect:
      format: csv
      rows: |
        variable_id,value,n_cells,is_missing_code
        1,9,2,false
        1,-99,1,true
        1,-99.0,1,true
        1,71,0,false
        2,NA,1,false
        3,NA,1,false
        4,1,1,true
        4,0,1,false
        5,9,1,true
