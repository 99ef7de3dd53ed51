version: 2

unit_tests:
  - name: files_with_other_columns_merge_and_a_row_without_an_id_stands_alone
    description: >-
      Row 2 repeats row 1 in the same file. Row 3 is that visit in a file with other columns, which spells it 1.0.
      Rows 4 and 5 have no id.
    model: int_source_rows
    given:
      - &study {input: "ref('stg_study')", rows: [{has_undeclared_rows: false, site_may_be_key: false}]}
      - {input: "ref('stg_history__queries')", rows: []}
      - {input: "ref('stg_key_spellings')", rows: [{column_id: 2, value: "1.0", name: "1"}]}
      - input: ref('stg_columns')
        rows: [{column_id: 1, variable_id: 1, role: record}, {column_id: 2, variable_id: 2, role: event}]
      - input: ref('stg_variables')
        rows: [{variable_id: 1, is_key: true}, {variable_id: 2, is_key: true}]
      - input: ref('stg_rows')
        format: sql
        rows: select range as source_row_id, if(range = 3, 2, 1) as layout_id from range(1, 6)
      - input: ref('stg_cells')
        format: csv
        rows: |
          source_row_id,column_id,value
          1,1,A
          1,2,1
          2,1,A
          2,2,1
          3,1,A
          3,2,1.0
          4,2,1
          5,2,1
    expect:
      format: csv
      rows: |
        source_row_id,record_id,event,row_id,patient_id
        1,A,1,1,1
        2,A,1,2,1
        3,A,1,1,1
        4,,1,4,4
        5,,1,5,5

  - name: a_patient_who_was_queried_keeps_the_id_when_another_site_uses_it_too
    description: The site is part of the id, so a row without its site is nobody's.
    model: int_source_rows
    given:
      - *study
      - input: ref('stg_history__queries')
        rows: [{record_id: "1", site: North, first_sent_on: "2026-01-15"}]
      - {input: "ref('stg_key_spellings')", rows: []}
      - input: ref('stg_columns')
        rows: [{column_id: 1, variable_id: 1, role: record}, {column_id: 2, variable_id: 2, role: site}]
      - input: ref('stg_variables')
        rows: [{variable_id: 1, is_key: true}, {variable_id: 2, key_part: patient, key_position: 1}]
      - input: ref('stg_rows')
        format: sql
        rows: select range as source_row_id, 1 as layout_id from range(1, 5)
      - input: ref('stg_cells')
        format: csv
        rows: |
          source_row_id,column_id,value
          1,1,1
          1,2,North
          2,1,1
          2,2,South
          3,1,2
          3,2,North
          4,1,2
    expect:
      format: csv
      rows: |
        source_row_id,record_id
        1,1
        2,South|1
        3,North|2
        4,
