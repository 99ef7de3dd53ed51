version: 2

models:
  - name: chk_derived_mismatch
    description: >-
      One row per total that a site recorded and that differs from the derived variable which names it as `recorded`.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}
