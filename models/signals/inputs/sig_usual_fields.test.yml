version: 2

unit_tests:
  - name: a_usual_field_is_one_that_the_typical_site_fills_in
    description: Two of three sites fill in variable 1, and only one fills in variable 2.
    model: sig_usual_fields
    overrides:
      macros:
        signal_is_on: "true"
    given:
      - input: ref('stg_study')
        rows: [{has_forms: false}]
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, data_type: numeric, category: time_varying}
          - {variable_id: 2, data_type: numeric, category: time_varying}
      - input: ref('int_events')
        rows: [{event: v1, is_date: false}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,record_id,site,event,is_only_on_patient_sheet
          1,A,north,v1,false
          2,B,south,v1,false
          3,C,east,v1,false
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id
          1,1
          2,1
          3,2
    expect:
      rows: [{event: v1, variable_id: 1}]
