version: 2

unit_tests:
  - name: the_first_column_wins_and_a_box_is_zero_only_on_a_started_form
    description: >-
      Two columns feed variable 1, and variable 2 is a box. The export leaves the box blank on row 1, ticks it on row 2,
      and writes 0 on row 3, whose form is not started.
    model: int_cells
    given:
      - input: ref('int_entries')
        format: csv
        rows: |
          row_id,column_id,variable_id,value,has_rivals,has_idle_zeros
          1,3,1,a later column,true,false
          1,1,1,the first column,true,false
          2,2,2,1,false,true
          3,2,2,0,false,true
      - input: ref('int_forms_with_data')
        rows:
          - {row_id: 1, form: intake, is_started: true}
          - {row_id: 2, form: intake, is_started: true}
          - {row_id: 3, form: intake, is_started: false}
      - input: ref('stg_columns')
        rows: [{variable_id: 2, form: intake, has_idle_zeros: true}]
    expect:
      format: csv
      rows: |
        row_id,variable_id,value
        1,1,the first column
        1,2,0
        2,2,1

  - name: a_label_becomes_its_code_and_a_respelled_key_its_name
    model: int_entries
    given:
      - input: ref('stg_cells')
        format: csv
        rows: |
          source_row_id,column_id,value
          1,1,7.0
          1,2,Mild
          1,3,7.0
      - input: ref('stg_columns')
        rows: [{column_id: 1, variable_id: 1}, {column_id: 2, variable_id: 2}, {column_id: 3, variable_id: 3}]
      - {input: "ref('int_source_rows')", rows: [{source_row_id: 1, row_id: 1}]}
      - {input: "ref('stg_key_spellings')", rows: [{column_id: 1, value: "7.0", name: "7"}]}
      - {input: "ref('stg_redcap__codes')", rows: [{column_id: 2, value: Mild, code: "1"}]}
    expect:
      format: csv
      rows: |
        variable_id,value
        1,7
        2,1
        3,7.0
