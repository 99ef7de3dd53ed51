version: 2

unit_tests:
  - name: na_and_a_dot_are_blanks_of_a_study_table_unless_its_file_declares_columns
    model: stg_cells
    given:
      - {input: "source('raw', 'study')", rows: [{source: audit}]}
      - {input: "source('raw', 'missing_codes')", rows: []}
      - {input: "ref('stg_redcap__na_codes')", rows: []}
      - {input: "ref('stg_redcap__instances')", rows: []}
      - input: source('raw', 'files')
        rows:
          - {file_id: 1, column_offset: 0, declares_columns: false}
          - {file_id: 2, column_offset: 0, declares_columns: true}
      - input: source('raw', 'rows')
        rows:
          - {source_row_id: 1, file_id: 1, cells: "NA\x1f.\x1f 5 "}
          - {source_row_id: 2, file_id: 2, cells: "NA\x1f.\x1f"}
    expect:
      rows:
        - {source_row_id: 1, column_id: 3, value: "5"}
        - {source_row_id: 2, column_id: 1, value: NA}
        - {source_row_id: 2, column_id: 2, value: .}

  - name: a_dot_that_is_listed_as_a_missing_code_stays
    model: stg_cells
    given:
      - {input: "source('raw', 'study')", rows: [{source: audit}]}
      - {input: "source('raw', 'missing_codes')", rows: [{code: .}]}
      - {input: "ref('stg_redcap__na_codes')", rows: []}
      - {input: "ref('stg_redcap__instances')", rows: []}
      - {input: "source('raw', 'files')", rows: [{file_id: 1, column_offset: 0, declares_columns: false}]}
      - {input: "source('raw', 'rows')", rows: [{source_row_id: 1, file_id: 1, cells: "NA\x1f."}]}
    expect:
      rows:
        - {column_id: 2, value: .}

  - name: a_redcap_row_loses_the_na_that_are_blanks_and_gains_its_repeat_keys
    model: stg_cells
    given:
      - {input: "source('raw', 'study')", rows: [{source: redcap}]}
      - {input: "source('raw', 'missing_codes')", rows: []}
      - {input: "ref('stg_redcap__na_codes')", rows: [{file_number: 3, row_number: 1, blank_places: "[2, 3]"}]}
      - input: ref('stg_redcap__instances')
        rows:
          - {file_number: 3, row_number: 1, repeat_instrument: "", repeat_instance: "2"}
      - {input: "source('raw', 'files')", rows: [{file_id: 2, file_number: 3, column_offset: 10, row_offset: 7}]}
      - {input: "source('raw', 'rows')", rows: [{source_row_id: 8, file_id: 2, cells: "NA\x1fNA\x1f."}]}
    expect:
      rows:
        - {column_id: 11, value: NA}
        - {column_id: 13, value: .}
        - {column_id: 15, value: "2"}
