version: 2

unit_tests:
  - name: the_cuts_rows_and_values_have_negative_ids
    model: int_change_cells
    given:
      - input: ref('int_change_values')
        rows:
          - {value_id: -1, variable_id: 1, value: "70"}
          - {value_id: 1, variable_id: 1, value: "70"}
      - input: ref('stg_cut__cells')
        rows: [{row_number: 4, value_number: 1}]
      - input: ref('int_cells')
        rows: [{row_id: 7, variable_id: 1, value: "70"}]
    expect:
      rows:
        - {row_id: -4, value_id: -1}
        - {row_id: 7, value_id: 1}
