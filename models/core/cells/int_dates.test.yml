version: 2

unit_tests:
  - name: a_column_that_proves_both_orders_leaves_ambiguous_dates_unread
    model: int_dates
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('stg_variables')
        rows:
          - {variable_id: 1, name: both, is_validated: false, declared_type: date}
          - {variable_id: 2, name: american, is_validated: false, declared_type: date}
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,20/04/2025,1,false
          1,04/20/2025,1,false
          1,03/04/2025,1,false
          2,04/20/2025,1,false
          2,03/04/2025,1,false
    expect:
      format: csv
      rows: |
        variable_id,value,moment,is_ambiguous
        1,20/04/2025,2025-04-20,false
        1,04/20/2025,2025-04-20,false
        1,03/04/2025,,true
        2,04/20/2025,2025-04-20,false
        2,03/04/2025,2025-03-04,false
