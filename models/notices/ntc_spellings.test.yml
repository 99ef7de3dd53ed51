version: 2

unit_tests:
  - name: a_dictionary_does_not_hide_results_with_bounds
    description: The dictionary calls both columns text. Each holds eight numbers, and twice something else.
    model: ntc_spellings
    given:
      - input: ref('int_variables')
        format: csv
        rows: |
          variable_id,name,data_type,declared_type,is_validated,is_identifier
          1,crp,text,text,false,false
          2,room,text,text,false,false
      - input: ref('int_readings')
        format: sql
        rows: |
          select variable_id, cast(number as varchar) as value, 1 as n_cells, false as is_missing_code
          from range(1, 3) as variables (variable_id), range(11, 19) as numbers (number)
          union all
          values (1, '<5', 2, false), (2, 'annexe', 2, false)
      - {input: "ref('int_cells')", rows: []}
      - {input: "ref('int_rows')", rows: []}
    expect:
      rows: [{kind: numbers_among_words, subject: crp}]
