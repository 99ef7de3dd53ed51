version: 2

unit_tests:
  - name: a_log_entry_is_an_event_and_a_no_is_none
    model: sig_adverse_events
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true}]
      - input: ref('sig_patients')
        rows:
          - {patient_id: 1, days_on_study: 100}
          - {patient_id: 2, days_on_study: 50}
      - input: ref('int_variables')
        rows: [{variable_id: 1, form: harm, category: adverse_event}]
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,repeat_instrument
          1,1,harm
          2,1,harm
          3,2,
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,value,data_type,is_answer
          1,1,Rash,text,true
          2,1,Rash,text,true
          3,1,None,text,true
    expect:
      rows:
        - {patient_id: 1, numerator: 2, denominator: 100}
        - {patient_id: 2, numerator: 0, denominator: 50}
