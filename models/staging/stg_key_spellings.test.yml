version: 2

unit_tests:
  - name: ids_lose_their_point_zero_only_if_all_have_it_and_visits_always
    description: Column 1 holds the ids of one file, and column 2 those of another, where 7 and 7.0 must not merge.
    model: stg_key_spellings
    given:
      - {input: "source('raw', 'key_spellings')", rows: []}
      - input: ref('stg_columns')
        rows: [{column_id: 1, role: record}, {column_id: 2, role: record}, {column_id: 3, role: event}, {column_id: 4}]
      - input: ref('stg_cells')
        format: csv
        rows: |
          column_id,value
          1,7.0
          1,8.0
          2,7.0
          2,7
          3,1.0
          3,1.5
          3,1
          4,60.0
    expect:
      format: csv
      rows: |
        column_id,value,name,was_decimal
        1,7.0,7,true
        1,8.0,8,true
        3,1.0,1,true
