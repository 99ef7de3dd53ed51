version: 2

unit_tests:
  - name: numbers_follow_their_columns_notation
    model: int_numbers
    given:
      - input: ref('stg_variables')
        format: csv
        rows: |
          variable_id,is_redcap,declared_type,validation
          1,false,numeric,
          2,false,numeric,
          3,true,numeric,number
          4,true,numeric,number_comma_decimal
      - {input: "source('raw', 'limits')", rows: []}
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,n_cells,is_missing_code
          1,36/41,1,false
          1,100 units,1,false
          1,-1.5,2,false
          1,Score: 75,1,false
          1,1O,1,false
          1,"1,54",1,false
          1,-99,1,true
          2,"1,54",1,false
          3,100 units,1,false
          3,1e3,1,false
          4,"1,234",1,false
    expect:
      rows:
        - {variable_id: 1, value: 36/41, number_text: "36"}
        - {variable_id: 1, value: 100 units, number_text: "100"}
        - {variable_id: 1, value: "-1.5", number_text: "-1.5"}
        - {variable_id: 1, value: "1,54", number_text: null}
        - {variable_id: 2, value: "1,54", number_text: "1.54"}
        - {variable_id: 3, value: "1e3", number_text: "1e3"}
        - {variable_id: 4, value: "1,234", number_text: "1.234"}

  - name: a_column_that_proves_both_orders_leaves_ambiguous_dates_unread
    model: int_dates
    given:
      - {input: "source('raw', 'study')", rows: [{as_of: 2026-01-15}]}
      - input: ref('stg_variables')
        rows:
          - {variable_id: 1, name: both, is_redcap: false, declared_type: date}
          - {variable_id: 2, name: american, is_redcap: false, declared_type: date}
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

  - name: a_visit_is_expected_once_its_window_is_past_unless_the_patient_left
    model: int_schedule
    given:
      - {input: "source('raw', 'study')", rows: [{as_of: 2026-02-06}]}
      - input: source('raw', 'settings')
        rows: [{setting: start, item: enrolled}, {setting: exit, item: died}]
      - input: ref('int_events')
        rows:
          - {event: first, arm: 1, is_always_expected: false}
          - {event: month, arm: 1, day: 30, days_after: 5, is_always_expected: false}
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event,visit_order
          1,1,overdue,first,1
          2,2,not_due,first,1
          3,3,died,first,1
      - input: ref('int_read_cells')
        format: csv
        rows: |
          row_id,field,typed_text
          1,enrolled,2026-01-01
          2,enrolled,2026-01-02
          3,enrolled,2026-01-01
          3,died,2026-01-30
    expect:
      format: csv
      rows: |
        record_id,event,is_expected
        overdue,first,true
        overdue,month,true
        not_due,first,true
        not_due,month,false
        died,first,true
        died,month,false
