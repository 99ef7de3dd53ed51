version: 2

models:
  - name: int_dates
    description: One row per distinct value that is shaped like a date, with the moment that it means.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value]}}

  - name: int_numbers
    description: >-
      One row per distinct value that starts with a number and has at most a denominator and a unit after it.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value]}}

  - name: int_read_cells
    description: One row per entered cell, with its field and the reading of its value. Most checks start here.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}

  - name: int_readings
    description: >-
      One row per distinct value of a variable, read as the variable's type, with the fault if it cannot be.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value]}}
    columns:
      - name: variable_id
        data_tests:
          - relationships: {arguments: {to: "ref('int_variables')", field: variable_id}}

  - name: int_values
    description: One row per distinct value of a variable, so that each is read once however often it occurs.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value]}}

  - name: int_entries
    description: One row per source cell that is not blank, under its row and variable, with labels turned into codes.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, column_id]}}

  - name: int_cells
    description: >-
      One row per cell that holds a value, as entered: the data that the checks see.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}

  - name: int_filled_cells
    description: One row per blank cell of a time-invariant variable, holding the patient's first value in visit order.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}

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
