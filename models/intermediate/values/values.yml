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
