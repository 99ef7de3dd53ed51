version: 2

unit_tests:
  - name: two_spellings_of_a_value_have_one_standard
    description: Outside a number, a leading zero marks a code.
    model: int_cut_values
    given:
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,data_type,is_key,is_validated
          1,numeric,false,false
          2,date,false,false
          3,binary,false,false
          4,text,false,false
      - input: ref('int_readings')
        format: csv
        rows: |
          variable_id,value,n_cells,flag
          1,70.50,1,
          2,5 Jan 2026,1,
          3,Yes,1,true
          4,007,1,
          4,#NULL!,1,
      - input: ref('int_numbers')
        rows:
          - {variable_id: 1, value: "70.50", plain_text: "70.50"}
          - {variable_id: 4, value: "007", plain_text: "007"}
      - input: ref('int_dates')
        rows: [{variable_id: 2, value: "5 Jan 2026", moment: "2026-01-05"}]
    expect:
      format: csv
      rows: |
        value,standard
        70.50,70.5
        5 Jan 2026,2026-01-05
        Yes,1
        007,007
