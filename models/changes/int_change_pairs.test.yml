version: 2

unit_tests:
  - name: rows_that_share_a_place_pair_with_their_closest
    description: The two rows of the crowded place have swapped their order.
    model: int_change_pairs
    given:
      - input: ref('int_change_rows')
        format: csv
        rows: |
          row_id,record_id,place,is_old,row_number,has_twin
          -1,A,crowded,true,1,false
          -2,A,crowded,true,2,false
          1,A,crowded,false,1,false
          2,A,crowded,false,2,false
          -3,B,plain,true,3,false
          3,B,plain,false,3,false
          4,C,new,false,4,false
          5,D,same,false,5,true
      - input: ref('int_change_cells')
        format: csv
        rows: |
          row_id,fingerprint,is_compared
          -1,10,true
          2,10,true
          -2,20,true
          1,20,true
    expect:
      format: csv
      rows: |
        old_row_id,new_row_id
        -1,2
        -2,1
        -3,3
        ,4
