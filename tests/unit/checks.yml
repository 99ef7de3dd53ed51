version: 2

unit_tests:
  - name: a_value_on_a_limit_is_inside_and_one_past_is_not
    model: chk_out_of_range
    given:
      - input: ref('int_limits')
        rows: [{variable_id: 1, minimum: "0", maximum: "30"}, {variable_id: 2, minimum: "5"}]
      - {input: "ref('int_logic')", rows: []}
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('int_events')", rows: []}
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,magnitude,data_type
          1,1,0,numeric
          2,1,30,numeric
          3,1,-0.1,numeric
          4,1,30.1,numeric
          5,1,,numeric
          6,2,4,numeric
          7,2,1000,numeric
    expect:
      rows:
        - {row_id: 3, message_id: outside_limits}
        - {row_id: 4, message_id: outside_limits}
        - {row_id: 6, message_id: below_limit}

  - name: a_contradicted_type_raises_no_invalid_value
    model: chk_invalid_value
    given:
      - {input: "ref('int_variables')", rows: [{variable_id: 1, data_type: numeric}]}
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,fault,contradicts_type
          1,1,invalid_value,false
          2,1,invalid_value,true
          3,1,,false
    expect:
      rows: [{row_id: 1, detail: number}]

  - name: ticks_keep_to_their_action_tags
    model: chk_invalid_choice
    given:
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,field,code,is_missing_code_box,is_exclusive
          1,box,1,false,false
          2,box,99,false,true
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,field,code,flag
          1,1,box,1,true
          1,2,box,99,true
          2,1,box,1,false
          2,2,box,99,true
    expect:
      rows: [{row_id: 1, value: "1, 99", message_id: exclusive_choice}]

  - name: an_unticked_checkbox_is_missing_but_not_on_a_form_that_is_not_started
    model: chk_missing_value
    given:
      - {input: "source('raw', 'study')", rows: [{includes_absent_forms: false}]}
      - input: ref('int_required_fields')
        format: csv
        rows: |
          row_id,field,is_started
          1,box,true
          2,box,true
          3,box,false
      - {input: "ref('int_variables')", rows: [{variable_id: 1, field: box, code: a, is_required: true}]}
      - input: ref('int_cells')
        rows: [{row_id: 1, variable_id: 1, value: "0"}, {row_id: 2, variable_id: 1, value: "1"}]
    expect:
      rows: [{row_id: 1, field: box}]

  - name: a_missing_form_is_one_issue
    model: chk_missing_form
    given:
      - input: ref('int_required_fields')
        format: csv
        rows: |
          row_id,form,field,is_started
          1,lab,a,false
          1,lab,b,false
          2,lab,a,true
    expect:
      rows: [{row_id: 1, form: lab}]

  - name: only_logic_that_is_false_hides_a_value
    model: chk_hidden_value
    given:
      - {input: "ref('int_variables')", rows: [{variable_id: 1, field: a}]}
      - {input: "ref('int_rows')", rows: [{row_id: 1, entered: "01"}, {row_id: 2, entered: "01"}, {row_id: 4, entered: "01"}]}
      - input: ref('int_logic')
        rows:
          - {row_id: 1, purpose: branching, subject: a, result: "false"}
          - {row_id: 2, purpose: branching, subject: a, result: "true"}
          - {row_id: 4, purpose: branching, subject: a, result: "false"}
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,field,value,is_answer,is_missing_code
          1,1,a,5,true,false
          2,1,a,5,true,false
          3,1,a,5,true,false
          4,1,a,UNK,true,true
    expect:
      rows: [{row_id: 1, value: "5"}]

  - name: a_conflict_stands_at_the_first_answer_that_differs
    model: chk_conflicting_value
    given:
      - input: ref('int_variables')
        rows: [{variable_id: 1, name: hand, field: hand, category: time_invariant, is_key: false}]
      - {input: "ref('int_entries')", rows: []}
      - input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, visit_order: 1}
          - {row_id: 2, patient_id: 1, visit_order: 2}
          - {row_id: 3, patient_id: 1, visit_order: 3}
      - input: ref('int_cells')
        rows:
          - {row_id: 1, variable_id: 1, value: Right}
          - {row_id: 2, variable_id: 1, value: right}
          - {row_id: 3, variable_id: 1, value: Left}
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,meaning,is_missing_code
          1,Right,right,false
          1,right,right,false
          1,Left,left,false
    expect:
      rows: [{row_id: 3, value: Right | Left}]

  - name: rows_without_an_id_are_no_duplicates
    model: chk_duplicate_visit
    given:
      - {input: "ref('int_events')", rows: [{event: "1", number: 1}, {event: "01", number: 1}]}
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,A,1,1
          2,1,A,01,2
          3,3,,1,1
          4,4,,1,1
    expect:
      rows: [{row_id: 1, value: 2 rows}]

  - name: a_table_without_visits_repeats_a_patient
    model: chk_duplicate_visit
    given:
      - {input: "ref('int_events')", rows: [{event: "", is_redcap: false}]}
      - input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, record_id: A, event: "", visit_order: 1}
          - {row_id: 2, patient_id: 1, record_id: A, event: "", visit_order: 2}
    expect:
      rows: [{row_id: 1, message_id: duplicate_patient}]

  - name: a_row_without_an_id_is_found_by_its_line
    model: chk_missing_key
    given:
      - {input: "ref('int_variables')", rows: [{field: id, role: record}]}
      - input: ref('int_rows')
        rows: [{row_id: 1, record_id: A}, {row_id: 2, file_name: a.csv, line: 3}]
    expect:
      rows: [{row_id: 2, value: "a.csv, line 3"}]

  - name: today_is_not_the_future
    model: chk_future_date
    given:
      - {input: "source('raw', 'study')", rows: [{as_of: 2026-01-15}]}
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

  - name: visit_numbers_compare_as_numbers
    model: chk_unexpected_visit
    given:
      - {input: "source('raw', 'settings')", rows: [{setting: visit_number, item: "1"}]}
      - {input: "ref('int_variables')", rows: [{field: visit, role: event}]}
      - {input: "ref('int_rows')", rows: [{row_id: 1, event: "1.0"}, {row_id: 2, event: "10"}]}
    expect:
      rows: [{row_id: 2, value: "10"}]
