version: 2

models:
  - name: chk_implausible_change
    description: >-
      One row per number that is far from the same patient's neighbouring values, by the study's declared largest
      change or by the changes of the other patients. A jump out and back is one row, on the middle value.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}
