version: 2

unit_tests:
  - name: na_is_the_code_on_a_form_that_holds_something_else
    model: stg_redcap__na_codes
    given:
      - input: source('raw', 'na_files')
        rows:
          - {file_number: 1, n_forms: 2, has_statuses: false, has_events: false}
      - input: source('raw', 'na_columns')
        rows:
          - {file_number: 1, place: 2, form: entry}
          - {file_number: 1, place: 3, form: entry}
          - {file_number: 1, place: 4, form: dose}
      - input: source('raw', 'na_rows')
        rows:
          - {file_number: 1, row_number: 1, quoted_places: "[]", entered_forms: "[entry, dose]"}
          - {file_number: 1, row_number: 2, quoted_places: "[]", entered_forms: "[dose]"}
          - {file_number: 1, row_number: 3, quoted_places: "[]", entered_forms: "[]"}
    expect:
      rows:
        - {row_number: 1, is_doubtful: true, forms_with_code: "[dose, entry]", blank_places: "[]"}
        - {row_number: 2, is_doubtful: true, forms_with_code: "[dose]", blank_places: "[2, 3]"}
        - {row_number: 3, is_doubtful: true, forms_with_code: "[]", blank_places: "[4, 2, 3]"}

  - name: na_is_the_code_on_every_row_of_a_lone_form_without_status_or_events
    model: stg_redcap__na_codes
    given:
      - input: source('raw', 'na_files')
        rows:
          - {file_number: 1, n_forms: 1, has_statuses: false, has_events: false}
          - {file_number: 2, n_forms: 1, has_statuses: true, has_events: false}
          - {file_number: 3, n_forms: 1, has_statuses: false, has_events: true}
      - input: source('raw', 'na_columns')
        rows:
          - {file_number: 1, place: 2, form: entry}
          - {file_number: 2, place: 2, form: entry}
          - {file_number: 3, place: 2, form: entry}
      - input: source('raw', 'na_rows')
        rows:
          - {file_number: 1, row_number: 1, quoted_places: "[]", entered_forms: "[]"}
          - {file_number: 2, row_number: 1, quoted_places: "[]", entered_forms: "[]"}
          - {file_number: 3, row_number: 1, quoted_places: "[]", entered_forms: "[]"}
    expect:
      rows:
        - {file_number: 1, forms_with_code: "[entry]", blank_places: "[]"}
        - {file_number: 2, forms_with_code: "[]", blank_places: "[2]"}
        - {file_number: 3, forms_with_code: "[]", blank_places: "[2]"}

  - name: a_file_that_quotes_the_code_means_a_blank_by_a_bare_na
    model: stg_redcap__na_codes
    given:
      - input: source('raw', 'na_files')
        rows:
          - {file_number: 1, n_forms: 1, has_statuses: false, has_events: false}
      - input: source('raw', 'na_columns')
        rows:
          - {file_number: 1, place: 3, form: entry}
      - input: source('raw', 'na_rows')
        rows:
          - {file_number: 1, row_number: 1, quoted_places: "[]", entered_forms: "[entry]"}
          - {file_number: 1, row_number: 2, quoted_places: "[3]", entered_forms: "[entry]"}
    expect:
      rows:
        - {row_number: 1, is_doubtful: false, forms_with_code: "[]", blank_places: "[3]"}
        - {row_number: 2, is_doubtful: false, forms_with_code: "[]", blank_places: "[]"}
