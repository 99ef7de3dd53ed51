version: 2

models:
  - name: adverse_events
    description: >-
      One row per source row: its keys and identifiers, then the adverse-event variables, which are never NULL or
      filled.

  - name: cells
    description: One row per record, event, instance and variable, with the reason for each blank.
    config: {contract: {enforced: true}}
    columns:
      - name: record_id
        data_type: varchar
        description: The patient's id. NULL for a row without one.
      - name: event
        data_type: varchar
        description: The unique event name, or a study table's visit number. NULL in a classic project.
      - name: instance
        data_type: integer
        description: The repeat instance. NULL where nothing repeats.
      - name: field
        data_type: varchar
        description: The variable's name. Each box of a checkbox is a variable.
      - name: value
        data_type: varchar
        description: >-
          As in `visits`: a value, '' or NULL.
      - name: state
        data_type: varchar
        description: value, filled, not_this_visit, never_recorded, missing_code, hidden_by_logic or form_not_started.
      - name: form
        data_type: varchar
        description: The form's name. NULL in a study table.

  - name: data_dictionary
    description: One row per variable.
    data_tests:
      - unique_key: {arguments: {columns: [lower(name)]}}
    config: {contract: {enforced: true}}
    columns:
      - name: name
        data_type: varchar
        description: The variable's column in `visits` or `adverse_events`.
      - name: original_name
        data_type: varchar
        description: Its title in a study table, or its name in a raw REDCap export.
      - name: position
        data_type: bigint
        description: Its place in the export.
      - name: label
        data_type: varchar
        description: Its label, without numbering, HTML or piping.
      - name: domain
        data_type: varchar
        description: One of a study table's seven domains.
      - name: form
        data_type: varchar
        description: Its REDCap form.
      - name: category
        data_type: varchar
        description: time_invariant, time_varying or adverse_event.
      - name: data_type
        data_type: varchar
        description: numeric, date, datetime, time, binary, categorical, checkbox or text.
      - name: typed_column
        data_type: varchar
        description: The column that holds its typed value. NULL for text.
      - name: instrument
        data_type: varchar
        description: The assessment that it belongs to, or its form's label.
      - name: is_identifier
        data_type: boolean
        description: Whether its values are masked in sheets and in the report.
      - name: choices
        data_type: varchar
        description: Its choices, as `code, label | ...`.
      - name: minimum
        data_type: varchar
        description: The lowest value that raises no query.
      - name: maximum
        data_type: varchar
        description: The highest value that raises no query.
      - name: branching_logic
        data_type: varchar
        description: The logic that shows it.
      - name: calculation
        data_type: varchar
        description: The logic that fills it.
      - name: is_required
        data_type: boolean
        description: Whether a blank raises a query.
      - name: bool_column
        data_type: varchar
        description: The column that holds it as true or false.
      - name: table_name
        data_type: varchar
        description: The table that holds it.
      - name: field
        data_type: varchar
        description: Its REDCap field, which the boxes of a checkbox share.
      - name: field_type
        data_type: varchar
        description: Its REDCap field type.
      - name: validation
        data_type: varchar
        description: Its REDCap validation.
      - name: section
        data_type: varchar
        description: The section of the study table that it stands in.
      - name: description
        data_type: varchar
        description: The dictionary's description or field note.
      - name: original_label
        data_type: varchar
        description: Its label as the dictionary or the export wrote it.

  - name: form_tables
    description: One row per table in the schema `forms`. Each is a model of its own, named forms__<table>.
    config: {contract: {enforced: true}}
    columns:
      - name: table_name
        data_type: varchar
        description: The table's name in the schema `forms`.
        data_tests: [unique, not_null]
      - name: form
        data_type: varchar
        description: The form that it comes from.
      - name: form_label
        data_type: varchar
        description: The form's label.
      - name: is_group
        data_type: boolean
        description: Whether it holds the repetitions of a repeating group.
      - name: n_rows
        data_type: bigint
        description: Its number of rows.

  - name: notices
    description: One row per thing assumed, skipped or not understood. No message holds an id or a value.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
    config: {contract: {enforced: true}}
    columns:
      - name: kind
        data_type: varchar
        description: What sort of notice it is.
      - name: subject
        data_type: varchar
        description: The file, column, field, form or rule that it is about.
      - name: message
        data_type: varchar
        description: What happened, and what would change it.

  - name: visits
    description: >-
      One row per source row: its keys, then each variable in three states, with its typed companions.
