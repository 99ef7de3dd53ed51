version: 2

unit_tests:
  - name: a_blank_is_filled_or_empty_or_null
    description: >-
      Variable 1 is sex, which is time-invariant, and 2 is weight. Patient 1's visits stand in the file in reverse.
      Patient 2 has only a missing-data code for sex, and was never weighed, so that weight stays NULL.
    model: int_blanks
    given:
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,visit_order
          1,1,3
          2,1,2
          3,1,1
          4,2,1
          5,2,2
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
      - {input: "ref('int_values')", rows: [{variable_id: 1, value: UNK, is_missing_code: true}]}
    expect:
      rows:
        - {patient_id: 1, variable_id: 1, value: female, is_filled: true}
        - {patient_id: 1, variable_id: 2, value: "", is_filled: false}
        - {patient_id: 2, variable_id: 1, value: "", is_filled: false}

  - name: a_recorded_value_is_never_overwritten
    model: int_filled_cells
    given:
      - input: ref('int_rows')
        rows: [{row_id: 1, patient_id: 1}, {row_id: 2, patient_id: 1}, {row_id: 3, patient_id: 1}]
      - input: ref('int_cells')
        rows:
          - {row_id: 1, variable_id: 1, value: male}
          - {row_id: 2, variable_id: 1, value: female}
          - {row_id: 2, variable_id: 2, value: "70"}
      - input: ref('int_blanks')
        rows:
          - {patient_id: 1, variable_id: 1, value: female, is_filled: true}
          - {patient_id: 1, variable_id: 2, value: "", is_filled: false}
    expect:
      rows: [{row_id: 3, variable_id: 1, value: female}]
