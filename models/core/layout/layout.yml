version: 2

models:
  - name: int_group_columns
    description: >-
      One row per variable of a repeating group, with the long table, column and repetition that it goes to.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id]}}

  - name: int_group_rows
    description: One row per filled repetition of a group. Unticked boxes and calculations do not fill one.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_id, repetitions]}}

  - name: int_table_columns
    description: >-
      One row per column of each wide table: what fills it, its type, and what a blank becomes.
    data_tests:
      - unique_key: {arguments: {columns: [table_schema, table_name, lower(name)]}}
