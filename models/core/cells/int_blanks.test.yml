version: 2

unit_tests:
  - name: a_blank_is_filled_or_empty_or_null
    description: >-
      Variable 1 is sex, which is time-invariant, and 2 is weight. Patient 1's visits stand in the file in reverse, so
      the first sex in visit order is female. Patient 2 has only a missing-data code for sex, and was never weighed.
      Patient 3 has no blank to fill.
    model: int_blanks
    given:
      - &rows
        input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, visit_order: 3, entered: "010"}
          - {row_id: 2, patient_id: 1, visit_order: 2, entered: "011"}
          - {row_id: 3, patient_id: 1, visit_order: 1, entered: "000"}
          - {row_id: 4, patient_id: 2, visit_order: 1, entered: "010"}
          - {row_id: 5, patient_id: 2, visit_order: 2, entered: "000"}
          - {row_id: 6, patient_id: 3, visit_order: 1, entered: "010"}
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, category: time_invariant, is_key: false}
          - {variable_id: 2, category: time_varying, is_key: false}
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id,value
          1,1,male
          2,1,female
          2,2,70
          4,1,UNK
          6,1,male
      - {input: "ref('int_values')", rows: [{variable_id: 1, value: UNK, is_missing_code: true}]}
    expect:
      rows: &blanks
        - {patient_id: 1, variable_id: 1, value: female, is_filled: true}
        - {patient_id: 1, variable_id: 2, value: "", is_filled: false}
        - {patient_id: 2, variable_id: 1, value: "", is_filled: false}

  - name: a_recorded_value_is_never_overwritten
    model: int_filled_cells
    given:
      - *rows
      - {input: "ref('int_blanks')", rows: *blanks}
    expect:
      rows: [{row_id: 3, variable_id: 1, value: female}]
