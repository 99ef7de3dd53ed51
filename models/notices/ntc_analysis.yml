version: 2

models:
  - name: ntc_analysis
    description: >-
      The choices that were forced on the analysis tables.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
