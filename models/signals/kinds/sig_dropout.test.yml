version: 2

unit_tests:
  - name: a_patient_counts_by_the_time_that_they_could_have_left_in
    model: sig_dropout
    given:
      - input: ref('stg_study')
        rows: [{exit_fields: "[left_on]"}]
      - input: ref('sig_patients')
        rows:
          - {patient_id: 1, has_left: true, days_possible: 300}
          - {patient_id: 2, has_left: false, days_possible: 100}
      - {input: "ref('sig_leavers')", rows: []}
    expect:
      rows:
        - {patient_id: 1, numerator: 1, exposure: "1.5"}
        - {patient_id: 2, numerator: 0, exposure: "0.5"}
