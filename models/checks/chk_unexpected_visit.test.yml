version: 2

unit_tests:
  - name: visit_numbers_compare_as_numbers
    model: chk_unexpected_visit
    given:
      - {input: "ref('stg_study')", rows: [{visit_numbers: "[1]"}]}
      - {input: "ref('int_variables')", rows: [{field: visit, role: event}]}
      - {input: "ref('int_rows')", rows: [{row_id: 1, event: "1.0"}, {row_id: 2, event: "10"}]}
    expect:
      rows: [{row_id: 2, value: "10"}]
