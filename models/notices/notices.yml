version: 2

models:
  - name: ntc_answers
    description: The rows of this run's answer files that close nothing.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_checks
    description: What the checks could not evaluate, and what would let them find more.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_columns
    description: What was dropped, folded or inferred while naming a study table's columns.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_rows
    description: What was assumed about rows, events and tables.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_values
    description: What was assumed, or could not be done, while reading values.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
