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
    columns:
      - {name: table_name, description: The table in the schema `analysis`.}
      - {name: position, description: "The column's place in it, from 1."}
      - {name: name, description: The column.}
      - {name: label, description: Its label.}
      - {name: data_type, description: "numeric, date, datetime, time, categorical, binary, checkbox or text."}
      - name: role
        description: >-
          record, event, form or instance for a key; event_label, visit_order, visit_day, site, arm or start_date for
          another column that studymart adds; visit_date, status, timestamp, survey_identifier or unlisted for a
          column of the export that has such a part.
      - {name: unit, description: "The unit, where its label, its note or a column of units gives one."}
      - {name: codes, description: "Each level's code and label, in the order of the levels."}
      - {name: listed_labels, description: "The labels that the study declares, unlike those only seen in the data."}
      - {name: missing_codes, description: "The missing-data codes that the variable may hold, with their labels."}
      - {name: form, description: The REDCap form.}
      - {name: field, description: The field of the export that it comes from.}
      - {name: field_type, description: REDCap's field type.}
      - {name: validation, description: REDCap's validation type.}
      - {name: minimum, description: The lower limit.}
      - {name: maximum, description: The upper limit.}
      - {name: branching_logic, description: The condition under which the field is shown.}
      - {name: definition, description: "REDCap's calculation, or the derivation in study.yml."}
      - {name: inputs, description: The variables that its definition reads.}
      - {name: is_derived, description: Whether study.yml derives it.}
      - {name: is_identifier, description: "Whether it is an identifier, or is calculated or derived from one."}

  - name: analysis__missing_reasons
    description: One row per blank cell of an analysis table, with the reason.
    data_tests:
      - unique_key: {arguments: {columns: [table_name, row_position, field]}}
    columns:
      - {name: table_name, description: The table in the schema `analysis`.}
      - {name: record_id, description: The row's patient.}
      - {name: event, description: "The row's event, where the table has one."}
      - {name: instance, description: "The row's instance, where the table has one."}
      - {name: field, description: The column.}
      - name: reason
        description: Why the cell is blank.
        data_tests:
          - accepted_values:
              arguments: {values: [missing_code, hidden_by_logic, form_not_started, unreadable, missing]}
      - {name: code, description: The missing-data code.}
      - {name: label, description: The code's label.}
      - {name: form, description: "In `adverse_events`, the repeating form that the row is an instance of."}
      - {name: row_position, description: "The row's place in its table, from 1."}
