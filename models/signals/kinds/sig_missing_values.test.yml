version: 2

unit_tests:
  - name: blanks_count_on_started_forms_and_where_the_export_shows_them
    model: sig_missing_values
    given:
      - input: ref('int_required_fields')
        format: csv
        rows: |
          row_id,field,is_started
          1,age,true
          1,sex,true
          1,surname,true
          1,crp,false
      - input: ref('chk_missing_value')
        rows:
          - {row_id: 1, field: age}
          - {row_id: 1, field: surname}
      - input: ref('withheld_as_unknown')
        rows: [{row_id: 1, field: surname, check_id: missing_value}]
      - input: ref('int_rows')
        rows: [{row_id: 1}]
      - {input: "ref('sig_usual_fields')", rows: []}
      - {input: "ref('int_cells')", rows: []}
    expect:
      rows: [{row_id: 1, numerator: 1, denominator: 2}]
