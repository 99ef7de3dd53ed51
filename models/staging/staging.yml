version: 2

models:
  - name: stg_audit__columns
    description: >-
      One row per column of a study table: its cleaned title, its section, and whether it only marks a section.
    columns:
      - name: column_id
        data_tests: [unique, not_null]

  - name: stg_audit__names
    description: One row per kept column of a study table, with its domain and its variable's name.
    columns:
      - name: column_id
        data_tests: [unique, not_null]

  - name: stg_audit__variables
    description: >-
      One row per variable of a study table: what its dictionary says, else what its name suggests.
    data_tests:
      - unique_key: {arguments: {columns: [lower(name)]}}

  - name: stg_cells
    description: >-
      One row per source cell that is not blank. Every later rule works on these, so none depends on the export's
      width.
    data_tests:
      - unique_key: {arguments: {columns: [source_row_id, column_id]}}

  - name: stg_redcap__codes
    description: >-
      One row per distinct value of a coded column, with the code that it stands for. A label can look like another
      choice's code ("1, 0 | 2, 1"), so each file is judged as a whole.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: stg_redcap__spellings
    description: One row per distinct value of a coded column, with what it would mean as a code and as a label.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: stg_redcap__variables
    description: >-
      One row per variable of a REDCap export: a field, one box of a checkbox, or a column that REDCap adds.
    columns:
      - name: name
        data_tests: [unique, not_null]
