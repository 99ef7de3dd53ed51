version: 2

unit_tests:
  - name: rows_go_by_id_and_visit_as_numbers_and_named_visits_by_their_dates
    description: A row without a site takes its patient's.
    model: int_rows
    overrides:
      macros:
        query_rows: [{last_id: 1}]
    given:
      - {input: "ref('stg_variables')", rows: [{variable_id: 1, is_visit_date: true}]}
      - input: ref('int_events')
        format: csv
        rows: |
          event,number,position
          2,2,1
          10,10,2
          Clinic,,3
          Home,,4
      - input: ref('int_source_rows')
        format: csv
        rows: |
          source_row_id,row_id,patient_id,own_id,event,site
          1,1,1,10,Clinic,South
          2,2,1,10,Home,South
          3,3,3,9,10,North
          4,4,3,9,2,
      - input: ref('int_cells')
        rows: [{row_id: 1, variable_id: 1, value: 1 May 2025}, {row_id: 2, variable_id: 1, value: 2 Apr 2025}]
      - input: ref('int_readings')
        rows:
          - {variable_id: 1, value: 1 May 2025, typed_text: "2025-05-01"}
          - {variable_id: 1, value: 2 Apr 2025, typed_text: "2025-04-02"}
    expect:
      format: csv
      rows: |
        own_id,event,site,visit_order,row_order
        9,2,North,1,1
        9,10,North,2,2
        10,Home,South,1,3
        10,Clinic,South,2,4
