version: 2

unit_tests:
  - name: a_calculation_is_compared_at_the_decimals_of_the_shorter
    description: Row 3 stores nothing, and row 4 holds a missing-data code. On row 5, logic hides the calculation.
    model: chk_stale_calculation
    given:
      - input: ref('int_fields')
        rows: [{field: bmi, form: visit, has_logic: true, data_type: numeric}]
      - input: ref('int_row_forms')
        format: sql
        rows: |
          select range as row_id, 'visit' as form, true as is_started from range(1, 6)
      - input: ref('int_logic')
        format: sql
        rows: |
          select range as row_id, 'calculation' as purpose, 'bmi' as subject, '24.69' as result from range(1, 6)
          union all
          select range, 'branching', 'bmi', if(range = 5, 'false', 'true') from range(1, 6)
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,field,value,standard_text,is_missing_code
          1,bmi,24.7,24.7,false
          2,bmi,25.1,25.1,false
          4,bmi,UNK,UNK,true
          5,bmi,30,30,false
    expect:
      rows:
        - {row_id: 2, value: "25.1"}
        - {row_id: 3, value: null}
