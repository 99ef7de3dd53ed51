version: 2

models:
  - name: int_assumed_limits
    description: One row per variable with a built-in range, and what is left of that range where the data do not fit it.
    columns:
      - name: variable_id
        description: The variable.
        data_tests: [unique]

  - name: int_changing_variables
    description: >-
      One row per variable that only its name calls time-invariant, and that changes in too many patients to be so.
    columns:
      - name: variable_id
        description: The variable.
        data_tests: [unique]

  - name: int_tolerated_values
    description: >-
      One row per value of a study table that is the table's convention and no slip, with the check that it is spared.
      A lone likely code is spared none.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value, check_id]}}
