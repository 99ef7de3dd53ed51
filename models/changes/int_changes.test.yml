version: 2

unit_tests:
  - name: a_patient_moves_once_and_a_calculation_alters_no_old_data
    model: int_changes
    given:
      - input: ref('int_change_variables')
        rows:
          - {variable_id: 1, new_name: site, role: site, is_shared: true, is_calculated: false}
          - {variable_id: 2, new_name: bmi, is_shared: true, is_calculated: true}
      - input: ref('int_change_pairs')
        rows:
          - {pair_id: 1, old_row_id: -1, new_row_id: 1}
          - {pair_id: 2, old_row_id: -2, new_row_id: 2}
      - input: ref('int_change_rows')
        format: csv
        rows: |
          row_id,record_id,site,site_key
          -1,A,North,north
          -2,A,North,north
          1,A,South,south
          2,A,South,south
      - input: ref('int_change_differences')
        rows: [{pair_id: 1, variable_id: 2, old_value: "24", new_value: "25", kind: value_changed}]
      - {input: "ref('int_added_or_removed')", rows: []}
      - {input: "ref('int_variables')", rows: []}
      - {input: "ref('int_events')", rows: []}
      - {input: "ref('stg_forms')", rows: []}
    expect:
      rows:
        - {name: site, old_value: North, new_value: South, alters_old_data: true}
        - {name: bmi, old_value: "24", new_value: "25", alters_old_data: false}
