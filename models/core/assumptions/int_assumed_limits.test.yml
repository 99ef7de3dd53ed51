version: 2

unit_tests:
  - name: a_built_in_range_gives_way_as_far_as_the_data_go
    description: >-
      Ages 17 and 16 follow on from 18, and 7 does not. One patient's MoCA of 45 moves no limit however often it is
      copied, and nor does the code 999. Every WHO-5 is a percentage. A title may give a scale, but not what is normal.
    model: int_assumed_limits
    overrides:
      macros:
        query_rows: [{pattern: ^age$}, {pattern: ^moca$}, {pattern: ^who_5$}]
    given:
      - input: ref('instrument_ranges')
        format: csv
        rows: |
          instrument,pattern,minimum,maximum
          Age,^age$,18,120
          MoCA,^moca$,0,30
          WHO-5,^who_5$,0,25
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,base_name,original_label,data_type,is_validated
          1,age,Age,numeric,false
          2,moca,MoCA,numeric,false
          3,who_5,WHO-5,numeric,false
          4,pain_score,Pain score (0-10),numeric,false
          5,crp,CRP (0-5),numeric,false
      - {input: "ref('int_tolerated_values')", rows: [{variable_id: 2, value: "999", reason: sentinel}]}
      - input: ref('int_source_rows')
        format: csv
        rows: |
          row_id,patient_id
          1,1
          2,2
          3,3
          4,3
          5,3
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,variable_id,value,magnitude,is_missing_code
          1,1,17,17,false
          2,1,16,16,false
          3,1,7,7,false
          1,2,999,999,false
          2,2,999,999,false
          3,2,45,45,false
          4,2,45,45,false
          5,2,45,45,false
          1,3,64,64,false
          2,3,80,80,false
    expect:
      format: csv
      rows: |
        variable_id,minimum,maximum
        1,16,120
        2,0,30
        3,0,
        4,0,10
