version: 2

unit_tests:
  - name: a_tables_convention_is_spared_but_a_lone_slip_is_not
    description: >-
      99 is a code among scores and a weight among weights. A lone 999 is named and still checked. A study day may be
      -7. Bounds and a word that recur are the laboratory's way, but "hgih" is a slip.
    model: int_tolerated_values
    given:
      - {input: "ref('stg_settings__limits')", rows: []}
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15, has_assumed_visit_date: false}]}
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,field,base_name,data_type,is_validated,is_visit_date
          1,score,score,numeric,false,false
          2,weight,weight,numeric,false,false
          3,study_day,study_day,numeric,false,false
          4,crp,crp,numeric,false,false
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,n_cells,magnitude,fault,contradicts_type,is_missing_code
          1,25,5,25,,false,false
          1,99,2,99,,false,false
          2,80,5,80,,false,false
          2,99,2,99,,false,false
          2,999,1,999,,false,false
          3,29,5,29,,false,false
          3,-7,5,-7,,false,false
          4,12,20,12,,false,false
          4,<5,2,,invalid_value,false,false
          4,>200,1,,invalid_value,false,false
          4,not done,3,,invalid_value,false,false
          4,hgih,1,,invalid_value,false,false
    expect:
      format: csv
      rows: |
        field,value,reason,check_id
        score,99,sentinel,out_of_range
        weight,999,sentinel,
        crp,<5,bound,invalid_value
        crp,>200,bound,invalid_value
        crp,not done,word,invalid_value
