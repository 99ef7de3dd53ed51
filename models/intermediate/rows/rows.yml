version: 2

models:
  - name: int_cells
    description: >-
      One row per cell that holds a value, as entered: the data that the checks see.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}
    columns:
      - name: row_id
        data_tests:
          - relationships: {arguments: {to: "ref('int_rows')", field: row_id}}
      - name: variable_id
        data_tests:
          - relationships: {arguments: {to: "ref('int_variables')", field: variable_id}}

  - name: int_entries
    description: One row per source cell that is not blank, under its row and variable, with labels turned into codes.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, column_id]}}

  - name: int_event_forms
    description: >-
      One row per form that an event has: as the project or study.yml lists them, else where the data is. Every event
      also has the nameless form, which holds a study table's variables and REDCap's own columns.
    data_tests:
      - unique_key: {arguments: {columns: [event, form]}}

  - name: int_events
    description: One row per event, in the study's order. A study table's events are its visit numbers, names or dates.
    columns:
      - name: event
        data_tests: [unique, not_null]

  - name: int_filled_cells
    description: >-
      One row per blank cell of a time-invariant variable, holding the patient's first value in visit order.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, variable_id]}}
    columns:
      - name: row_id
        data_tests:
          - relationships: {arguments: {to: "ref('int_rows')", field: row_id}}

  - name: int_forms_with_data
    description: One row per row and REDCap form that holds data.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: int_key_spellings
    description: >-
      One row per key column and value that stands for another: a label, or a whole number saved as a decimal.
    data_tests:
      - unique_key: {arguments: {columns: [column_id, value]}}

  - name: int_row_forms
    description: >-
      One row per form that belongs to a row. An expected visit that the export lacks has a stand-in with a negative
      id.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: int_rows
    description: One row per row of `visits`, with its place among the patient's visits.
    columns:
      - name: entered
        description: Bit N says whether the row has a value for the variable with id N.
      - name: recorded
        description: Bit N says whether any row of the patient has.
      - name: row_id
        data_tests: [unique, not_null]
      - name: event
        data_tests:
          - relationships: {arguments: {to: "ref('int_events')", field: event}}

  - name: int_schedule
    description: >-
      One row per record and event of its arm: when the visit is planned, and whether it is expected.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id, event]}}

  - name: int_source_keys
    description: One row per source row, with its patient, its visit and its place among the rows of that visit.
    data_tests:
      - unique_key: {arguments: {columns: [source_row_id]}}
    columns:
      - {name: own_id, description: The text of the id column.}
      - {name: id_prefix, description: "The further columns that name the patient, such as the site."}
      - {name: record_id, description: "One text for each patient: the prefix, then the own id."}
      - {name: row_key, description: "The columns that tell a visit's rows apart. Unlike the instance, it never shifts."}
      - {name: row_label, description: "The same for a reader, without identifiers."}

  - name: int_source_rows
    description: >-
      One row per source row, with its keys and the row of `visits` that it becomes. Rows of files with different
      columns merge on their keys; files with the same columns stack.
    columns:
      - name: source_row_id
        data_tests: [unique, not_null]
      - name: row_id
        data_tests:
          - relationships: {arguments: {to: "ref('int_rows')", field: row_id}}
