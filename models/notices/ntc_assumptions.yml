version: 2

models:
  - name: ntc_assumptions
    description: >-
      The built-in assumptions that gave way to a study table's data, and the codes that it may use for missing values.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
