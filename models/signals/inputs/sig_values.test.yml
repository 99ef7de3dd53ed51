version: 2

unit_tests:
  - name: only_measurements_are_compared
    description: A dose is not measured, and a short scale has fewer than ten values.
    model: sig_values
    overrides:
      macros:
        signal_is_on: "true"
    given:
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,field,data_type,category,is_ignored_by_signals
          1,weight,numeric,time_varying,false
          2,dose,numeric,time_varying,false
          3,ignored,numeric,time_varying,true
          4,pain,numeric,time_varying,false
      - input: ref('int_fields')
        format: sql
        rows: |
          select unnest(['weight', 'dose', 'ignored', 'pain']) as field, null as label, false as is_calculated,
              false as reveals_identifier
      - input: ref('int_readings')
        format: sql
        rows: |
          select variable_id, cast(magnitude as varchar) as value, magnitude
          from range(1, 5) as variables (variable_id), range(1, 11) as numbers (magnitude)
          where variable_id < 4 or magnitude < 10
      - input: ref('int_cells')
        format: sql
        rows: |
          select variable_id, row_id, cast(row_id as varchar) as value
          from range(1, 5) as variables (variable_id), range(1, 3) as visits (row_id)
      - input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, record_id: A, site: north, visit_order: 1}
          - {row_id: 2, patient_id: 1, record_id: A, site: north, visit_order: 2}
    expect:
      rows: [{variable_id: 1, first_value: 1}]
