version: 2

unit_tests:
  - name: a_column_that_proves_both_orders_leaves_ambiguous_dates_unread
    model: int_dates
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('stg_variables')
        rows:
          - {variable_id: 1, name: both, is_validated: false, declared_type: date}
          - {variable_id: 2, name: american, is_validated: false, declared_type: date}
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,20/04/2025,1,false
          1,04/20/2025,1,false
          1,03/04/2025,1,false
          2,04/20/2025,1,false
          2,03/04/2025,1,false
    expect:
      format: csv
      rows: |
        variable_id,value,moment,is_ambiguous
        1,20/04/2025,2025-04-20,false
        1,04/20/2025,2025-04-20,false
        1,03/04/2025,,true
        2,04/20/2025,2025-04-20,false
        2,03/04/2025,2025-03-04,false

  - name: an_undecided_column_follows_the_file
    description: Variable 1 can only be month first, and variable 2 could be either.
    model: int_dates
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15}]}
      - &two_dates
        input: ref('stg_variables')
        rows:
          - {variable_id: 1, name: proof, is_validated: false, declared_type: date}
          - {variable_id: 2, name: follower, is_validated: false, declared_type: date}
      - &two_values
        input: ref('int_values')
        rows:
          - {variable_id: 1, value: 04/20/2025, n_cells: 1, is_missing_code: false}
          - {variable_id: 2, value: 03/04/2025, n_cells: 1, is_missing_code: false}
    expect:
      rows:
        - {variable_id: 1, moment: "2025-04-20", is_order_assumed: false}
        - {variable_id: 2, moment: "2025-03-04", is_order_assumed: false}

  - name: the_date_order_of_study_yml_wins_over_the_file
    model: int_dates
    given:
      - {input: "ref('stg_study')", rows: [{as_of: 2026-01-15, date_order: dmy}]}
      - *two_dates
      - *two_values
    expect:
      rows:
        - {variable_id: 1, moment: null, is_order_assumed: false}
        - {variable_id: 2, moment: "2025-04-03", is_order_assumed: false}
