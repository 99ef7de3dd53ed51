version: 2

models:
  - name: ntc_changes
    description: One row per field or form whose definition differs from the cut's, or that only one side has.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_export_doubts
    description: One row per sign that the export is older than the last one, or has lost many records.
    data_tests:
      - unique_key: {arguments: {columns: [kind]}}
