version: 2

models:
  - name: int_analysis_blank_boxes
    description: >-
      One row per checkbox whose zeros do not mean No: it holds a missing-data code, or its logic hides it.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: int_analysis_cells
    description: >-
      One row per entered cell that an analysis table takes, at its row of that table.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position, variable_id]}}

  - name: int_analysis_columns
    description: >-
      One row per column of each analysis table: its name, its type and where its values come from.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, name]}}

  - name: int_analysis_first_answers
    description: >-
      One row per patient and time-invariant field, with the row that supplies it: the first with a readable answer.
      Where there is none, a missing-data code or an unreadable value supplies the reason for the blank.
    data_tests:
      - unique_key: {arguments: {columns: [row_position, field]}}

  - name: int_analysis_extra_values
    description: >-
      One row per row of an analysis table with the values that no mart shows as they are needed, by variable.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position]}}

  - name: int_analysis_form_tables
    description: >-
      One row per event and form, with the analysis table that takes its data.
    data_tests:
      - unique_key: {arguments: {columns: [event, form]}}

  - name: int_analysis_levels
    description: >-
      One row per level of a categorical variable, in order, with the entered values that stand for it.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, label]}}

  - name: int_analysis_members
    description: >-
      One row per analysis table and variable of the export that it holds.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, variable_id]}}

  - name: int_analysis_missing_codes
    description: >-
      One row per variable and missing-data code that it may hold.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, code]}}

  - name: int_analysis_rows
    description: >-
      One row per row of each analysis table, with its keys and the columns that studymart adds.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position]}}

  - name: int_analysis_column_sql
    description: >-
      One row per column of each analysis table, with the SQL that fills it and the statement that comments on it. The
      marts have spread the cells over columns already, and selecting from them costs a tenth of doing that again.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, position]}}

  - name: int_analysis_source_rows
    description: >-
      One row per row of the export that may supply a row of an analysis table, or a piece of a patient's row. Where
      several compete, one is kept whole: the fullest, then the earliest. Two visits are never blended into one.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, piece, row_id]}}

  - name: int_analysis_values
    description: >-
      One row per distinct value of a variable: what the analysis tables show for it, or why they show nothing.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, value]}}

  - name: int_derived_cells
    description: >-
      One row per derived variable on each of its rows. Each round works out those whose inputs are known by then.
      `text` is what a formula reads: '' for a blank, and NULL for what cannot be known.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position, variable_id]}}

  - name: int_derived_inputs
    description: >-
      One row per input of a derived variable on each of its rows: the cell that it reads, or a value that names the
      row.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position, derived_id, input_id]}}

  - name: int_derived_variables
    description: >-
      One row per derived variable and table that it lands in: each table that can supply all of its inputs.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, derived_id]}}
