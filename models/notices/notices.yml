version: 2

models:
  - name: ntc_answers
    description: The rows of this run's answer files that close nothing.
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

  - name: ntc_checks
    description: >-
      What the checks do not ask because the export cannot show it, and what would let them find more. The loaders name
      absent fields themselves.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_logic
    description: The logic that could not be decided, on how many forms, and why.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
