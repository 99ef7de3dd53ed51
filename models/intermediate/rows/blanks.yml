version: 2

models:
  - name: int_blanks
    description: >-
      The three states and the fill: one row per patient and variable that is recorded at some of the patient's visits
      and blank at others, with what the blank cells show. Without a row here, a blank cell is NULL.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id, variable_id]}}
    columns:
      - name: value
        description: The patient's first value if the variable is time-invariant, else ''.
        data_tests: [not_null]
      - name: is_filled
        description: Whether the value comes from another visit.

  - name: int_first_values
    description: >-
      One row per patient and time-invariant variable that is blank at some visit, with its first value in visit order.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id, variable_id]}}
