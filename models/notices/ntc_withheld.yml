version: 2

models:
  - name: ntc_withheld
    description: What is not queried because the export cannot show it.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject]}}
