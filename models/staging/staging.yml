version: 2

models:
  - name: stg_study
    description: >-
      One row: the day of the run, the settings that hold for the whole study, and what its export is like.
    data_tests:
      - unique_key: {arguments: {columns: [load_id]}}
    columns:
      - name: source
        description: >-
          The kind of export, which the summary shows. Later models go by the traits below, and never by this.
      - name: has_forms
        description: >-
          Whether a row holds forms that may or may not be started. Otherwise the row itself is the one form, and is
          there because somebody made it.
      - name: defines_events
        description: >-
          Whether the events are set up in advance, with an order and arms. Otherwise they are read from a column of
          visits.
      - name: unknown_fields
        description: >-
          The fields that the export does not show, or whose values are guessed. The queries read them here, since an
          earlier release's int_variables does not tell.
      - name: has_undeclared_rows
        description: Whether a visit has several rows, and study.yml does not say what tells them apart.
      - name: site_may_be_key
        description: Whether two sites may use the same patient ids.

  - name: stg_rows
    description: One row per source row, with its file and line.
    data_tests:
      - unique_key: {arguments: {columns: [source_row_id]}}

  - name: stg_cells
    description: >-
      One row per source cell that is not blank. Every later rule works on these, so none depends on the export's width.
    data_tests:
      - unique_key: {arguments: {columns: [source_row_id, column_id]}}

  - name: stg_columns
    description: One row per source column that feeds a variable.
    data_tests:
      - unique_key: {arguments: {columns: [column_id]}}

  - name: stg_variables
    description: One row per variable of either kind of export, with what study.yml adds. Types are not inferred yet.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id]}}
    columns:
      - name: is_validated
        description: >-
          Whether the entry system enforced its type and format. Otherwise people typed freely, so units, other
          spellings and codes for missing values are to be expected.
      - name: holds_codes
        description: Whether its cells hold the codes of a form's choices, and not the words of an answer.
      - name: is_entered_per_event
        description: Whether each event has its own entry, even where the answer cannot change.
      - name: is_system_key
        description: Whether it is a key that the entry system writes by itself.

  - name: stg_key_spellings
    description: >-
      One row per key column and value that stands for another: a label, or a whole number saved as a decimal.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: stg_choices
    description: >-
      One row per variable and code that has a label: a field's choices, and the value labels of an SPSS, Stata or SAS
      file.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, position, is_on_form]}}

  - name: stg_missing_codes
    description: One row per missing-data code of the whole study.
    data_tests:
      - unique_key: {arguments: {columns: [position]}}

  - name: stg_forms
    description: One row per form, with what study.yml says of it and whether the export shows it.
    data_tests:
      - unique_key: {arguments: {columns: [form]}}

  - name: stg_events
    description: One row per event that the project or study.yml lists, with its planned day and window.
    data_tests:
      - unique_key: {arguments: {columns: [event]}}

  - name: stg_event_forms
    description: One row per event and form that the set-up gives it or lets repeat in it.
    data_tests:
      - unique_key: {arguments: {columns: [event, form]}}

  - name: stg_sites
    description: One row per data access group.
    data_tests:
      - unique_key: {arguments: {columns: [site]}}

  - name: stg_group_members
    description: One row per field that a repeating group was expanded to.
    data_tests:
      - unique_key: {arguments: {columns: [field]}}

  - name: stg_analysis_tables
    description: One row per repeating form or event, with its analysis table.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, form]}}

  - name: stg_notices
    description: What the loaders and the staging models assumed, skipped or folded.
    columns:
      - name: message
        data_tests: [not_null]
