version: 2

unit_tests:
  - name: a_form_is_copied_if_its_rare_answers_repeat_an_earlier_visit
    description: Rows 1 and 2 are two visits of one patient with the same three answers. The other sites copy nothing.
    model: sig_copied_forms
    given:
      - input: ref('int_variables')
        format: sql
        rows: |
          select range as variable_id, 'q' || range as field, 'mood' as form, 'Mood' as instrument, null as code,
              null as role, 'time_varying' as category, 'numeric' as data_type, false as is_ignored_by_signals
          from range(3)
      - input: ref('int_fields')
        format: sql
        rows: |
          select 'q' || range as field, null as section, false as is_calculated, false as reveals_identifier
          from range(3)
      - input: ref('int_readings')
        format: sql
        rows: |
          select variable_id, value, value as meaning, 1 as n_cells, false as is_missing_code
          from range(3) as variables (variable_id), (select cast(range as varchar) as value from range(32))
      - input: ref('int_cells')
        format: sql
        rows: |
          select row_id, variable_id, ['7', '7', '8', '9'][row_id] as value
          from range(1, 5) as visits (row_id), range(3) as variables (variable_id)
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,site,event,row_order
          1,1,A,north,v1,1
          2,1,A,north,v2,2
          3,2,B,south,v1,3
          4,3,C,east,v1,4
    expect:
      format: csv
      rows: |
        row_id,original_row_id
        1,
        2,1
        3,
        4,
