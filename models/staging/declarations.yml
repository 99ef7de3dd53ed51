version: 2

sources:
  - name: raw
    tables:
      - name: declared_columns
        description: One row per column of an SPSS, Stata or SAS file, with its label and how it is stored.
      - name: declared_values
        description: One row per value that such a file labels, or declares missing, in one column.

models:
  - name: stg_audit__declarations
    description: >-
      One row per column of an SPSS, Stata or SAS file, with the type that its storage and its value labels give it.
    columns:
      - name: column_id
        data_tests: [unique]
