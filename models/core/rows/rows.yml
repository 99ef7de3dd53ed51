version: 2

models:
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

  - name: int_forms_with_data
    description: One row per row and REDCap form that holds data.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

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

  - name: int_source_rows
    description: One row per source row, with its patient, its visit and the row of `visits` that it becomes.
    data_tests:
      - unique_key: {arguments: {columns: [source_row_id]}}
