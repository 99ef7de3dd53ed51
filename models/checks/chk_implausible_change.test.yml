version: 2

unit_tests:
  - name: of_a_jump_out_and_back_only_the_odd_value_is_queried
    description: Patient 2 changes by exactly the largest change that is allowed.
    model: chk_implausible_change
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_settings__fields')
        rows: [{field: weight, largest_change: 10, is_change_a_share: false}]
      - input: ref('int_fields')
        rows: [{field: weight, data_type: numeric, reveals_identifier: false, is_calculated: false}]
      - input: ref('int_variables')
        rows: [{variable_id: 1, category: time_varying}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,A,v1,1
          2,1,A,v2,2
          3,1,A,v3,3
          4,1,A,v4,4
          5,2,B,v1,1
          6,2,B,v2,2
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,field,value,magnitude
          1,1,weight,70,70
          2,1,weight,71,71
          3,1,weight,170,170
          4,1,weight,72,72
          5,1,weight,60,60
          6,1,weight,70,70
      - {input: "ref('chk_out_of_range')", rows: []}
      - {input: "ref('chk_outlier')", rows: []}
    expect:
      rows: [{row_id: 3, detail: "71 before and 72 after"}]
