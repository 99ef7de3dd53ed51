version: 2

unit_tests:
  - name: a_score_is_prorated_over_the_items_that_are_answered
    description: >-
      Three items run from 1 to 5, and the third is reversed. On row 2 one answer is out of range, and on row 3 two are
      blank, which leaves too few.
    model: int_derived_cells
    overrides:
      macros:
        query_rows: [{"depth": 1, "formulas": []}]
    given:
      - input: ref('stg_settings__derived')
        format: csv
        rows: |
          derived_id,depth,data_type,method,min_items
          1,1,numeric,sum,2
          2,1,numeric,mean,2
          3,1,numeric,0-100,2
      - input: ref('stg_settings__derived_inputs')
        format: sql
        rows: |
          select derived_id, input_id, cast(null as struct(code varchar, points double)[]) as points, 1.0 as minimum,
              5.0 as maximum, input_id = 3 as is_reversed
          from range(1, 4) as scores (derived_id), range(1, 4) as items (input_id)
      - input: ref('int_derived_inputs')
        format: sql
        rows: |
          select 'visits' as table_name, row_position, derived_id, input_id, input_id as variable_id,
              'visits' as source_table, row_position as source_position, cast(null as varchar) as own_value
          from range(1, 4) as visits (row_position), range(1, 4) as scores (derived_id), range(1, 4) as items (input_id)
      - input: ref('int_analysis_cells')
        format: csv
        rows: |
          table_name,row_position,variable_id,value
          visits,1,1,2
          visits,1,2,3
          visits,1,3,2
          visits,2,1,3
          visits,2,2,9
          visits,2,3,1
          visits,3,1,3
      - input: ref('int_analysis_values')
        format: sql
        rows: |
          select variable_id, value, value as shown, value as logic_text, null as code, false as is_unreadable
          from range(1, 4) as items (variable_id), unnest(['1', '2', '3', '9']) as answers (value)
    expect:
      format: csv
      rows: |
        row_position,variable_id,shown
        1,-1,9
        1,-2,3
        1,-3,50
        2,-1,12
        2,-2,4
        2,-3,75
        3,-1,
        3,-2,
        3,-3,
