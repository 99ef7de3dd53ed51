version: 2

unit_tests:
  - name: a_row_without_an_id_is_found_by_its_line
    model: chk_missing_key
    given:
      - {input: "ref('int_variables')", rows: [{field: id, role: record}]}
      - input: ref('int_rows')
        rows: [{row_id: 1, record_id: A}, {row_id: 2, file_name: a.csv, line: 3}]
    expect:
      rows: [{row_id: 2, value: "a.csv, line 3"}]
