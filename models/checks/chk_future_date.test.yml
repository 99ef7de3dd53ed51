version: 2

unit_tests:
  - name: today_is_not_the_future
    model: chk_future_date
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('int_variables')
        rows: [{variable_id: 1, is_visit_date: true}, {variable_id: 2, is_visit_date: false}]
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,typed_text
          1,1,2026-01-15
          2,1,2026-01-16
          3,2,2030-01-01
    expect:
      rows: [{row_id: 2}]
