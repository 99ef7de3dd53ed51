version: 2

models:
  - name: stg_redcap__codes
    description: >-
      One row per distinct value of a coded column, with the code that it stands for. A label can look like another
      choice's code ("1, 0 | 2, 1"), so each file is judged as a whole.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: stg_redcap__variables
    description: >-
      One row per variable of a REDCap export: a field, one box of a checkbox, or a column that REDCap adds.
    data_tests:
      - unique_key: {arguments: {columns: [name]}}
