version: 2

unit_tests:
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
