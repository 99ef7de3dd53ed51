version: 2

unit_tests:
  - name: the_cuts_text_is_read_as_today_where_a_type_has_changed
    description: A box that is not ticked says no more than a blank.
    model: int_change_values
    given:
      - input: ref('int_change_variables')
        rows:
          - {variable_id: 1, old_name: weight, is_same_study: true, has_other_type: true, has_idle_zeros: false}
          - {variable_id: 2, old_name: box, is_same_study: true, has_other_type: false, has_idle_zeros: true}
      - input: ref('int_cut_values')
        rows: [{variable_id: 1, value: "70,5", standard: "70.5"}]
      - input: ref('stg_cut__values')
        rows:
          - {value_number: 1, variable: weight, value: "70,5"}
          - {value_number: 2, variable: box, value: "0"}
    expect:
      rows:
        - {value_id: -1, standard: "70.5"}
        - {value_id: 1, standard: "70.5"}
