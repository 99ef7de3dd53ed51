version: 2

unit_tests:
  - name: a_report_gets_its_instances_back
    model: stg_redcap__instances
    given:
      - input: source('raw', 'report_repeats')
        rows:
          - {file_number: 1, event: "", form: unexported, position: 1, is_exported: false}
          - {file_number: 1, event: "", form: dose, position: 2, is_exported: true}
          - {file_number: 1, event: "", form: harm, position: 3, is_exported: true}
      - input: source('raw', 'report_rows')
        rows:
          - {file_number: 1, row_number: 1, record: "1", event: "", forms: "[entry]"}
          - {file_number: 1, row_number: 2, record: "1", event: "", forms: "[dose]"}
          - {file_number: 1, row_number: 3, record: "1", event: "", forms: "[harm]"}
          - {file_number: 1, row_number: 4, record: "1", event: "", forms: "[]"}
          - {file_number: 1, row_number: 5, record: "2", event: "", forms: "[dose]"}
          - {file_number: 1, row_number: 6, record: "2", event: "", forms: "[]"}
          - {file_number: 1, row_number: 7, record: "2", event: "", forms: "[]"}
          - {file_number: 1, row_number: 8, record: "3", event: "", forms: "[dose, harm]"}
    expect:
      rows:
        - {row_number: 2, repeat_instrument: dose, repeat_instance: "1"}
        - {row_number: 3, repeat_instrument: harm, repeat_instance: "1"}
        - {row_number: 4, repeat_instrument: dose, repeat_instance: "2"}
        - {row_number: 5, repeat_instrument: dose, repeat_instance: "1"}
        - {row_number: 7, repeat_instrument: dose, repeat_instance: "2"}

  - name: a_repeating_event_gets_its_instances_back
    model: stg_redcap__instances
    given:
      - input: source('raw', 'report_repeats')
        rows:
          - {file_number: 1, event: Call, form: "", position: 1, is_exported: false}
      - input: source('raw', 'report_rows')
        rows:
          - {file_number: 1, row_number: 1, record: "1", event: Start, forms: "[entry]"}
          - {file_number: 1, row_number: 2, record: "1", event: Call, forms: "[entry]"}
          - {file_number: 1, row_number: 3, record: "1", event: Call, forms: "[]"}
    expect:
      rows:
        - {row_number: 2, repeat_instrument: "", repeat_instance: "1"}
        - {row_number: 3, repeat_instrument: "", repeat_instance: "2"}

  - name: the_repeat_column_that_a_report_has_is_kept
    model: stg_redcap__instances
    given:
      - input: source('raw', 'report_repeats')
        rows:
          - {file_number: 1, event: "", form: dose, position: 1, is_exported: true}
      - input: source('raw', 'report_rows')
        rows:
          - {file_number: 1, row_number: 1, record: "1", event: "", repeat_instance: "5", forms: "[]"}
          - {file_number: 1, row_number: 2, record: "1", event: "", repeat_instance: "4", forms: "[dose]"}
          - {file_number: 1, row_number: 3, record: "1", event: "", repeat_instance: "", forms: "[dose]"}
          - {file_number: 2, row_number: 1, record: "1", event: "", repeat_instrument: ""}
          - {file_number: 2, row_number: 2, record: "1", event: "", repeat_instrument: Dose}
    expect:
      rows:
        - {file_number: 1, row_number: 1, repeat_instrument: dose, repeat_instance: null}
        - {file_number: 1, row_number: 2, repeat_instrument: dose, repeat_instance: null}
        - {file_number: 2, row_number: 2, repeat_instrument: null, repeat_instance: "1"}
