version: 2

unit_tests:
  - name: a_row_has_a_twin_where_its_place_content_and_site_are_the_same
    description: A's site is only spelled another way. B has another value, and C has moved.
    model: int_change_rows
    given:
      - input: ref('stg_study')
        rows: [{has_forms: false}]
      - input: ref('int_change_variables')
        rows: [{role: site, is_shared: true, is_same_study: true}]
      - input: ref('stg_cut__rows')
        format: csv
        rows: |
          row_number,record_id,site
          1,A,St. Mary
          2,B,North
          3,C,North
      - input: ref('int_cut_rows')
        format: csv
        rows: |
          row_id,row_number,record_id,site
          1,1,A,st_mary
          2,2,B,North
          3,3,C,South
      - input: ref('int_change_cells')
        format: csv
        rows: |
          row_id,fingerprint
          -1,10
          1,10
          -2,20
          2,21
          -3,30
          3,30
    expect:
      format: csv
      rows: |
        row_id,has_twin
        -1,true
        1,true
        -2,false
        2,false
        -3,false
        3,false
