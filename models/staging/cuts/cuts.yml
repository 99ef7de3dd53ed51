version: 2

models:
  - name: stg_cut
    description: >-
      The cut that today's data is compared with: one row, or none.
    data_tests:
      - unique_key: {arguments: {columns: [name]}}

  - name: stg_cut__variables
    description: One row per variable of the cut.
    data_tests:
      - unique_key: {arguments: {columns: [name]}}

  - name: stg_cut__rows
    description: One row per row of the cut.
    data_tests:
      - unique_key: {arguments: {columns: [row_number]}}

  - name: stg_cut__values
    description: One row per distinct value of a variable in the cut.
    data_tests:
      - unique_key: {arguments: {columns: [value_number]}}

  - name: stg_cut__cells
    description: One row per cell of the cut that holds a value.
    data_tests:
      - unique_key: {arguments: {columns: [row_number, value_number]}}

  - name: stg_earlier_exports
    description: One row per export that an earlier run did not doubt, or that a round accepted.
    data_tests:
      - unique_key: {arguments: {columns: [position]}}
