version: 2

unit_tests:
  - name: problems_are_counted_per_started_form
    model: sig_queries
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true}]
      - input: ref('findings')
        rows:
          - {site: north, record_id: A}
          - {site: north, record_id: A}
      - input: ref('int_row_forms')
        rows:
          - {site: north, patient_id: 1, record_id: A, form: "", is_started: true}
          - {site: north, patient_id: 1, record_id: A, form: vitals, is_started: true}
          - {site: north, patient_id: 1, record_id: A, form: labs, is_started: false}
          - {site: north, patient_id: 2, record_id: B, form: vitals, is_started: true}
    expect:
      rows:
        - {patient_id: 1, numerator: 2, denominator: 1}
        - {patient_id: 2, numerator: 0, denominator: 1}
