version: 2

models:
  - name: stg_logic__expressions
    description: One row per form and distinct expression, compiled to SQL.
    data_tests:
      - unique_key: {arguments: {columns: [expression_id]}}

  - name: stg_logic__uses
    description: One row per expression and field or rule that it serves.
    data_tests:
      - unique_key: {arguments: {columns: [expression_id, purpose, subject]}}

  - name: stg_logic__inputs
    description: One row per block of expressions and value that they read.
    data_tests:
      - unique_key: {arguments: {columns: [block_id, input_id]}}
