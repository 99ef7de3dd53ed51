version: 2

models:
  - name: qry_withheld
    description: One row per query whose problem may still be there, though this run does not raise it.
    data_tests:
      - unique_key: {arguments: {columns: [issue_id]}}
