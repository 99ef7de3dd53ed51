version: 2

unit_tests:
  - name: a_value_is_read_as_its_type_or_has_a_fault
    description: A missing-data code and a spreadsheet's error mark are no fault.
    model: int_readings
    given:
      - input: ref('int_typed_variables')
        format: csv
        rows: |
          variable_id,data_type,is_validated,holds_codes,validation
          1,numeric,false,false,
          2,categorical,true,true,
          3,time,true,false,time_mm_ss
          4,date,false,false,
          5,binary,false,false,
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,70 kg,1,false
          1,heavy,1,false
          1,1.234,1,false
          1,UNK,1,true
          1,#DIV/0!,1,false
          2,1,1,false
          2,7,1,false
          3,12:30:00,1,false
          3,45:10,1,false
          4,3 Apr 2025,1,false
          4,03/04/2025,1,false
          5,Yes,1,false
          5,21.5,2,false
      - input: ref('int_numbers')
        rows:
          - {variable_id: 1, value: 70 kg, plain_text: "70"}
          - {variable_id: 1, value: "1.234", is_ambiguous: true}
      - input: ref('int_dates')
        rows:
          - {variable_id: 4, value: 3 Apr 2025, moment: "2025-04-03"}
          - {variable_id: 4, value: 03/04/2025, is_ambiguous: true}
      - {input: "ref('stg_choices')", rows: [{variable_id: 2, code: "1", label: Mild, is_on_form: true}]}
      - {input: "ref('stg_redcap__codes')", rows: []}
    expect:
      format: csv
      rows: |
        value,typed_text,flag,fault
        70 kg,70,,
        heavy,,,invalid_value
        1.234,,,ambiguous_number
        UNK,,,
        #DIV/0!,,,
        1,Mild,,
        7,,,invalid_choice
        12:30:00,00:12:30,,
        45:10,00:45:10,,
        3 Apr 2025,2025-04-03,,
        03/04/2025,,,ambiguous_date
        Yes,Yes,true,
        21.5,21.5,,invalid_value

  - name: a_type_is_contradicted_by_most_cells_and_in_redcap_by_at_least_five
    description: Variables 1 and 2 are of a study table, and 3 and 4 of a REDCap project.
    model: int_readings
    given:
      - input: ref('int_typed_variables')
        format: csv
        rows: |
          variable_id,data_type,is_validated,holds_codes
          1,binary,false,false
          2,binary,false,false
          3,numeric,true,false
          4,numeric,true,false
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,Yes,2,false
          1,half,2,false
          2,most,2,false
          3,four,4,false
          4,five,5,false
      - {input: "ref('int_numbers')", rows: []}
      - {input: "ref('int_dates')", rows: []}
      - {input: "ref('stg_choices')", rows: []}
      - {input: "ref('stg_redcap__codes')", rows: []}
    expect:
      format: csv
      rows: |
        value,contradicts_type
        Yes,false
        half,false
        most,true
        four,false
        five,true
