version: 2

unit_tests:
  - name: one_cell_gives_one_query
    description: The study does not ask for the fault on row 3, so it explains nothing.
    model: withheld_as_consequence
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,field,check_id,is_about,is_asked_for
          1,seen_on,future_date,value,true
          1,seen_on,visit_window,value,true
          2,weight,out_of_range,value,true
          2,weight,outlier,,true
          3,weight,out_of_range,value,false
          3,weight,outlier,value,true
      - {input: "ref('finding_cells')", rows: []}
      - {input: "ref('int_row_forms')", rows: []}
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('int_read_cells')", rows: []}
      - {input: "ref('stg_history__queries')", rows: []}
      - {input: "ref('int_schedule')", rows: []}
    expect:
      rows:
        - {row_id: 1, check_id: visit_window, cause: future_date}
        - {row_id: 2, check_id: outlier, cause: out_of_range}

  - name: a_rule_is_silenced_by_an_unreadable_value_alone
    description: A rule may guard a patient, so it stands beside a value out of range or a stale result.
    model: withheld_as_consequence
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,field,check_id,is_about,is_asked_for
          1,egfr,invalid_value,value,true
          2,egfr,out_of_range,value,true
          3,egfr,stale_calculation,value,true
      - input: ref('finding_cells')
        format: csv
        rows: |
          row_id,field,check_id,cell_row_id,cell_field,is_own
          1,dose,rule:dose,1,egfr,false
          2,dose,rule:dose,2,egfr,false
          3,dose,rule:dose,3,egfr,false
          3,dose,missing_value,3,egfr,false
      - {input: "ref('int_row_forms')", rows: []}
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('int_read_cells')", rows: []}
      - {input: "ref('stg_history__queries')", rows: []}
      - {input: "ref('int_schedule')", rows: []}
    expect:
      rows:
        - {row_id: 1, check_id: "rule:dose", cause: invalid_value}
        - {row_id: 3, check_id: missing_value, cause: stale_calculation}

  - name: nothing_is_missing_that_a_duplicate_row_holds_or_that_follows_leaving
    description: Rows 1 and 2 are one visit entered twice. Row 3 was planned for after the patient left.
    model: withheld_as_consequence
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,form,field,check_id,is_about
          2,vitals,weight,missing_value,blank
          2,vitals,pulse,missing_value,blank
          3,vitals,,missing_form,blank
      - input: ref('finding_cells')
        format: csv
        rows: |
          row_id,form,field,check_id,cell_row_id,cell_field,is_own
          2,vitals,weight,missing_value,2,weight,true
          2,vitals,pulse,missing_value,2,pulse,true
      - input: ref('int_rows')
        format: csv
        rows: |
          row_id,patient_id,record_id,event
          1,1,A,week_4
          2,1,A,week_4
          3,1,A,week_8
      - input: ref('int_read_cells')
        rows: [{row_id: 1, variable_id: 1, field: weight, value: "70", is_answer: true}]
      - input: ref('int_row_forms')
        rows: [{row_id: 3, patient_id: 1, event: week_8, form: vitals, is_started: false}]
      - input: ref('int_schedule')
        rows: [{patient_id: 1, event: week_8, has_left_before: true, is_always_expected: false}]
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('stg_history__queries')", rows: []}
    expect:
      rows:
        - {row_id: 2, field: weight, cause: duplicate_visit}
        - {row_id: 3, field: null, cause: unexpected_form}
