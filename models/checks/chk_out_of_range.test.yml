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
        - {row_id: 3, message_id: null}
        - {row_id: 4, message_id: null}
        - {row_id: 6, message_id: below_limit}
