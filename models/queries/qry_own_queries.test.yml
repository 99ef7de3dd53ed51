version: 2

unit_tests:
  - name: an_own_query_stands_while_its_field_holds_the_same_value
    model: qry_own_queries
    given:
      - input: ref('stg_history__own_queries')
        format: csv
        rows: |
          issue_id,record_id,form,field,value,has_row
          same,A,vitals,weight,70,true
          changed,B,vitals,weight,70,true
          patient_gone,C,vitals,weight,70,true
      - input: ref('int_row_forms')
        rows:
          - {row_id: 1, record_id: A, event: "", form: vitals}
          - {row_id: 2, record_id: B, event: "", form: vitals}
      - input: ref('int_rows')
        rows:
          - {record_id: A}
          - {record_id: B}
      - input: ref('int_fields')
        rows: [{field: weight}]
      - input: ref('int_read_cells')
        rows:
          - {row_id: 1, field: weight, value: "70.0", is_answer: true}
          - {row_id: 2, field: weight, value: "71", is_answer: true}
    expect:
      format: csv
      rows: |
        issue_id,is_standing
        same,true
        changed,false
        patient_gone,false
