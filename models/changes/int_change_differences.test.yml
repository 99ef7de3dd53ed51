version: 2

unit_tests:
  - name: a_value_is_changed_added_or_cleared_and_a_new_form_is_one_change
    description: A label in place of its code is no change.
    model: int_change_differences
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true}]
      - input: ref('int_change_variables')
        format: csv
        rows: |
          variable_id,form,is_typed_in,is_compared,is_time_invariant,has_idle_zeros
          1,vitals,true,true,false,false
          2,vitals,true,true,false,false
          3,vitals,true,true,false,false
          4,vitals,true,true,false,false
          5,labs,true,true,false,false
      - input: ref('int_change_rows')
        rows:
          - {row_id: -1, record_id: A, is_old: true}
          - {row_id: 1, record_id: A, is_old: false}
      - input: ref('int_change_pairs')
        rows: [{pair_id: 1, old_row_id: -1, new_row_id: 1}]
      - input: ref('int_change_cells')
        format: csv
        rows: |
          row_id,variable_id,value_id,fingerprint
          -1,1,-1,11
          1,1,1,12
          1,2,2,13
          -1,3,-3,14
          -1,4,-4,15
          1,4,4,16
          1,5,5,17
      - input: ref('int_change_values')
        format: csv
        rows: |
          value_id,value,label
          -1,70,
          1,72,
          2,60,
          -3,120,
          -4,1,Sitting
          4,Sitting,
          5,3.1,
      - {input: "ref('int_added_or_removed')", rows: []}
    expect:
      format: csv
      rows: |
        variable_id,form,old_value,new_value,kind
        1,vitals,70,72,value_changed
        2,vitals,,60,value_added
        3,vitals,120,,value_cleared
        ,labs,,,form_added
