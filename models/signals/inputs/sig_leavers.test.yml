version: 2

unit_tests:
  - name: a_table_marks_its_leavers_by_a_date_or_a_word
    model: sig_leavers
    overrides:
      macros:
        signal_is_on: "true"
    given:
      - input: ref('stg_study')
        rows: [{as_of: "2026-06-01", defines_events: false, exit_fields: "[]"}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id
          1,1,A
          2,2,B
          3,3,C
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, data_type: date, exit_mark: exit}
          - {variable_id: 2, data_type: categorical, exit_mark: status}
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,typed_text
          1,31/01/2026,2026-01-31
          2,Withdrew,
          2,Completed,
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id,value
          1,1,31/01/2026
          2,2,Withdrew
          3,2,Completed
      - {input: "ref('int_events')", rows: []}
    expect:
      rows:
        - {patient_id: 1, exit_date: "2026-01-31"}
        - {patient_id: 2, exit_date: null}
