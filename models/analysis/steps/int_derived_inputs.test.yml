version: 2

unit_tests:
  - name: the_previous_event_counts_though_the_patient_missed_it
    model: int_derived_inputs
    given:
      - input: ref('int_derived_variables')
        rows: [{table_name: visits, derived_id: 1, name: change}]
      - input: ref('stg_settings__derived_inputs')
        rows:
          - {derived_id: 1, input_id: 1, name: weight, event_choice: "", instance_choice: ""}
          - {derived_id: 1, input_id: 2, name: weight, event_choice: "previous-event-name", instance_choice: ""}
          - {derived_id: 1, input_id: 3, name: weight, event_choice: v1, instance_choice: ""}
      - input: ref('int_analysis_members')
        rows: [{table_name: visits, name: weight, variable_id: 1, form: vitals, is_repeat: false}]
      - input: ref('int_analysis_rows')
        format: csv
        rows: |
          table_name,row_position,patient_id,event
          visits,1,1,v1
          visits,2,1,v2
          visits,3,1,v4
      - input: ref('int_events')
        format: sql
        rows: |
          select 'v' || range as event, 1 as arm, range as position, false as is_date from range(1, 5)
      - input: ref('int_analysis_form_tables')
        format: sql
        rows: |
          select 'v' || range as event, 'vitals' as form, 'visits' as table_name, true as is_planned from range(1, 5)
      - {input: "ref('int_variables')", rows: []}
    expect:
      format: csv
      rows: |
        row_position,input_id,source_position
        1,1,1
        2,1,2
        3,1,3
        1,2,
        2,2,1
        3,2,
        1,3,1
        2,3,1
        3,3,1
