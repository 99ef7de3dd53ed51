version: 2

unit_tests:
  - name: a_type_is_declared_or_follows_from_the_values_and_the_name
    description: Each variable is named for its case. `moca` holds only 0 and 1, but is a known score.
    model: int_typed_variables
    overrides:
      macros:
        query_rows: [{pattern: ^moca$}]
    given:
      - {input: "ref('instrument_ranges')", rows: [{pattern: ^moca$}]}
      - input: ref('stg_variables')
        format: csv
        rows: |
          variable_id,base_name,declared_type,likely_type,is_stored_as_text
          1,one_slip,,,
          2,recurring_word,,,
          3,leading_zeros,,,
          4,zero_or_one,,,
          5,moca,,,
          6,midnight,,,
          7,empty,,date,
          8,declared,text,,
          9,stored_as_text,,,true
          10,mostly_codes,,,
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,12,3,false
          1,hgih,1,false
          2,12,3,false
          2,None,2,false
          3,007,3,false
          4,1,3,false
          5,1,3,false
          6,2025-04-03 00:00,1,false
          8,12,3,false
          9,12,3,false
          10,12,1,false
          10,UNK,5,true
          10,.a,5,false
      - input: ref('int_numbers')
        format: csv
        rows: |
          variable_id,value
          1,12
          2,12
          3,007
          4,1
          5,1
          8,12
          9,12
          10,12
      - input: ref('int_dates')
        rows: [{variable_id: 6, value: "2025-04-03 00:00", moment: "2025-04-03", has_clock: true}]
    expect:
      format: csv
      rows: |
        base_name,data_type
        one_slip,numeric
        recurring_word,categorical
        leading_zeros,text
        zero_or_one,binary
        moca,numeric
        midnight,date
        empty,date
        declared,text
        stored_as_text,text
        mostly_codes,numeric
