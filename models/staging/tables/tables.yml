version: 2

models:
  - name: stg_tables__columns
    description: >-
      One row per column of a study table: its cleaned title, its section, and whether it only marks a section.
    data_tests:
      - unique_key: {arguments: {columns: [column_id]}}

  - name: stg_tables__names
    description: One row per kept column of a study table, with its domain and its variable's name.
    data_tests:
      - unique_key: {arguments: {columns: [column_id]}}

  - name: stg_tables__variables
    description: >-
      One row per variable of a study table: what its dictionary or its file says, else what its name suggests.
    data_tests:
      - unique_key: {arguments: {columns: [lower(name)]}}
