version: 2

unit_tests:
  - name: a_form_after_leaving_is_queried_but_not_the_exit_form
    model: chk_unexpected_form
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true}]
      - input: ref('int_fields')
        rows: [{form: exit, is_exit: true}]
      - input: ref('int_schedule')
        format: csv
        rows: |
          patient_id,event,has_left_before,is_always_expected
          1,week_4,false,false
          1,week_8,true,false
          1,end,true,true
      - input: ref('int_row_forms')
        rows:
          - {row_id: 1, patient_id: 1, event: week_4, form: vitals, is_started: true}
          - {row_id: 2, patient_id: 1, event: week_8, form: "", is_started: true}
          - {row_id: 2, patient_id: 1, event: week_8, form: vitals, is_started: true}
          - {row_id: 2, patient_id: 1, event: week_8, form: labs, is_started: false}
          - {row_id: 2, patient_id: 1, event: week_8, form: exit, is_started: true}
          - {row_id: 3, patient_id: 1, event: end, form: vitals, is_started: true}
    expect:
      rows: [{row_id: 2, form: vitals}]
