version: 2

unit_tests:
  - name: a_change_answers_a_query_where_its_check_can_be_mended
    description: No query asks for a patient to be deleted, and one on a value does not ask for its visit to be.
    model: int_change_answers
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('stg_cut')
        rows: [{last_round: 1, open_issue_ids: "[a, b, c]"}]
      - input: ref('qry_queries')
        format: csv
        rows: |
          query_id,issue_id,record_id,event,field,check_id
          range,a,A,v1,weight,out_of_range
          conflict,b,B,v2,sex,conflicting_value
          twice,c,C,v1,,duplicate_visit
      - input: ref('int_changes')
        format: csv
        rows: |
          position,record_id,event,field,kind
          1,A,v1,weight,value_changed
          2,A,v2,weight,value_changed
          3,B,v1,sex,value_changed
          4,C,v1,,visit_removed
          5,A,v1,,visit_removed
          6,C,,,record_removed
      - {input: "ref('stg_history__sendings')", rows: []}
      - {input: "ref('findings')", rows: []}
      - {input: "ref('stg_logic__uses')", rows: []}
      - {input: "ref('stg_logic__expressions')", rows: []}
      - {input: "ref('stg_logic__inputs')", rows: []}
    expect:
      format: csv
      rows: |
        position,query_id
        1,range
        3,conflict
        4,twice
