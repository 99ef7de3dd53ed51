version: 2

unit_tests:
  - name: a_recorded_total_may_be_rounded
    description: The items come to 6.25 at each visit. An unreadable total has a query of its own.
    model: chk_derived_mismatch
    given:
      - input: ref('int_derived_variables')
        rows: [{table_name: visits, variable_id: -1, recorded: total}]
      - input: ref('int_analysis_rows')
        format: sql
        rows: |
          select 'visits' as table_name, range as row_position, 1 as patient_id from range(1, 5)
      - input: ref('int_analysis_source_rows')
        format: sql
        rows: |
          select 'visits' as table_name, range as row_position, range as row_id, 0 as piece from range(1, 5)
      - input: ref('int_derived_cells')
        format: sql
        rows: |
          select 'visits' as table_name, range as row_position, -1 as variable_id, '6.25' as text, '6.25' as shown
          from range(1, 5)
      - input: ref('int_rows')
        format: sql
        rows: |
          select range as row_id, 1 as patient_id from range(1, 5)
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,field,value,standard_text,is_missing_code,fault
          1,total,6,6,false,
          2,total,6.3,6.3,false,
          3,total,6.1,6.1,false,
          4,total,six,six,false,invalid_value
    expect:
      rows: [{row_id: 3, value: "6.1"}]
