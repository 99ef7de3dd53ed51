version: 2

models:
  - name: analysis__patients
    description: >-
      One row per patient: site, arm, start date, what is time-invariant, and every form that is collected only once.
    data_tests:
      - unique_key: {arguments: {columns: [record_id]}}
    columns:
      - name: record_id
        description: The patient.
        data_tests: [not_null]

  - name: analysis__visits
    description: >-
      One row per patient and event: the forms that recur over visits, the visit's order, and its day from the start.
    data_tests:
      - unique_key: {arguments: {columns: [record_id, event]}}
    columns:
      - name: record_id
        description: The patient.
        data_tests:
          - relationships: {arguments: {to: ref('analysis__patients'), field: record_id}}

  - name: analysis__adverse_events
    description: One row per adverse event that was recorded. A row that is empty, or says only No, is none.
    data_tests:
      - one_row_per_adverse_event
    columns:
      - name: record_id
        description: The patient.
        data_tests:
          - relationships: {arguments: {to: ref('analysis__patients'), field: record_id}}

  - name: analysis__dictionary
    description: One row per column of each analysis table.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, name]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: table_name, data_type: varchar, description: The table in the schema `analysis`.}
      - {name: position, data_type: integer, description: "The column's place in it, from 1."}
      - {name: name, data_type: varchar, description: The column.}
      - {name: label, data_type: varchar, description: Its label.}
      - name: data_type
        data_type: varchar
        description: "numeric, date, datetime, time, categorical, binary, checkbox or text."
      - name: role
        data_type: varchar
        description: >-
          record, event, form or instance for a key; event_label, visit_order, visit_day, site, arm or start_date for
          another column that studymart adds; visit_date, status, timestamp, survey_identifier or unlisted for a
          column of the export that has such a part.
      - name: unit
        data_type: varchar
        description: "The unit, where its label, its note or a column of units gives one."
      - name: codes
        data_type: 'struct(code varchar, "label" varchar)[]'
        description: "Each level's code and label, in the order of the levels."
      - name: listed_labels
        data_type: 'varchar[]'
        description: "The labels that the study declares, unlike those only seen in the data."
      - name: missing_codes
        data_type: 'struct(code varchar, "label" varchar)[]'
        description: "The missing-data codes that the variable may hold, with their labels."
      - {name: form, data_type: varchar, description: The REDCap form.}
      - {name: field, data_type: varchar, description: The field of the export that it comes from.}
      - {name: field_type, data_type: varchar, description: REDCap's field type.}
      - {name: validation, data_type: varchar, description: REDCap's validation type.}
      - {name: minimum, data_type: varchar, description: The lower limit.}
      - {name: maximum, data_type: varchar, description: The upper limit.}
      - {name: branching_logic, data_type: varchar, description: The condition under which the field is shown.}
      - {name: definition, data_type: varchar, description: "REDCap's calculation, or the derivation in study.yml."}
      - {name: inputs, data_type: 'varchar[]', description: The variables that its definition reads.}
      - {name: is_derived, data_type: boolean, description: Whether study.yml derives it.}
      - name: is_identifier
        data_type: boolean
        description: "Whether it is an identifier, or is calculated or derived from one."
      - name: point_labels
        data_type: 'struct(code varchar, "label" varchar)[]'
        description: "The labels that an SPSS, Stata or SAS file gives to some values of a number, such as 10, Worst."
      - name: own_missing_codes
        data_type: 'varchar[]'
        description: Those of its missing-data codes that are declared for this variable alone.

  - name: analysis__missing_reasons
    description: One row per blank cell of an analysis table, with the reason.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position, field]}}
    config: {contract: {enforced: true}}
    columns:
      - {name: table_name, data_type: varchar, description: The table in the schema `analysis`.}
      - {name: record_id, data_type: varchar, description: The row's patient.}
      - {name: event, data_type: varchar, description: "The row's event, where the table has one."}
      - {name: instance, data_type: integer, description: "The row's instance, where the table has one."}
      - {name: field, data_type: varchar, description: The column.}
      - name: reason
        data_type: varchar
        description: Why the cell is blank.
        data_tests:
          - accepted_values:
              arguments: {values: [missing_code, hidden_by_logic, form_not_started, unreadable, missing]}
      - {name: code, data_type: varchar, description: The missing-data code.}
      - {name: label, data_type: varchar, description: The code's label.}
      - name: form
        data_type: varchar
        description: "In `adverse_events`, the repeating form that the row is an instance of."
      - {name: row_position, data_type: integer, description: "The row's place in its table, from 1."}
