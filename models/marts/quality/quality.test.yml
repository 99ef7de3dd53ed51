unit_tests:
  - name: an_unstarted_form_is_due_only_if_someone_can_be_asked_for_it
    model: int_quality_forms
    given:
      - input: ref('int_row_forms')
        rows:
          - {row_id: 1, record_id: a, form: labs, is_started: false}
          - {row_id: 1, record_id: a, form: harm, is_started: false}
          - {row_id: 1, record_id: a, form: exit, is_started: false}
          - {row_id: 2, record_id: a, form: exit, is_started: true}
          - {row_id: 3, record_id: a, form: labs, is_started: false, repeat_instrument: labs}
          - {row_id: 4, form: labs, is_started: false}
          - {row_id: -1, record_id: a, form: labs, is_started: false}
          - {row_id: 5, record_id: a, form: labs, is_started: false}
      - input: ref('int_logic')
        rows:
          - {row_id: 1, purpose: form_display, subject: labs, result: "true"}
          - {row_id: 5, purpose: form_display, subject: labs, result: "false"}
      - input: ref('stg_forms')
        rows:
          - {form: harm, is_adverse_event: true}
      - input: ref('stg_settings__checks')
        format: sql
        rows: select 'missing_form' as check_id, ['labs', 'harm'] as forms
    expect:
      rows:
        - {row_id: 1, form: labs, is_due: true}
        - {row_id: 1, form: harm, is_due: false}
        - {row_id: 1, form: exit, is_due: false}
        - {row_id: 2, form: exit, is_due: true}
        - {row_id: 3, form: labs, is_due: false}
        - {row_id: 4, form: labs, is_due: false}
        - {row_id: 5, form: labs, is_due: false}

  - name: a_checkbox_is_one_cell_and_an_answer_is_never_hidden
    model: int_quality_cells
    given:
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, field: drugs, form: visit, code: a, is_plain_answer: false}
          - {variable_id: 2, field: drugs, form: visit, code: b, is_plain_answer: false}
      - input: ref('int_quality_forms')
        rows:
          - {row_id: 1, form: visit, is_started: true, is_due: true}
          - {row_id: 2, form: visit, is_started: true, is_due: true}
          - {row_id: 3, form: visit, is_started: true, is_due: true}
      - input: ref('int_cells')
        rows:
          - {row_id: 1, variable_id: 1, value: "1"}
          - {row_id: 1, variable_id: 2, value: "1"}
          - {row_id: 2, variable_id: 1, value: "0"}
          - {row_id: 3, variable_id: 1, value: "0"}
      - input: ref('int_filled_cells')
        rows:
          - {row_id: 4, variable_id: 1, value: "1"}
      - input: ref('int_logic')
        rows:
          - {row_id: 1, purpose: branching, subject: drugs, result: "false"}
          - {row_id: 2, purpose: branching, subject: drugs, result: "false"}
      - input: ref('int_rows')
        rows:
          - {row_id: 1, entered: "011", recorded: "011"}
          - {row_id: 2, entered: "010", recorded: "011"}
      - {input: ref('int_values'), rows: []}
    expect:
      rows:
        - {row_id: 1, field_id: 1, is_hidden: false}
        - {row_id: 2, field_id: 1, is_hidden: true}

  - name: blanks_are_told_apart_by_what_the_patient_has_elsewhere
    model: quality_by_variable
    given:
      - {input: ref('int_fields'), rows: []}
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, field: weight, form: visit, is_system_key: false, is_plain_answer: true}
      - {input: ref('int_values'), rows: [{variable_id: 1, is_missing_code: false, n_cells: 1}]}
      - &forms
        input: ref('int_quality_forms')
        rows:
          - {row_id: 1, patient_id: 1, form: visit, is_started: true, is_due: true}
          - {row_id: 2, patient_id: 1, form: visit, is_started: true, is_due: true}
          - {row_id: 3, patient_id: 3, form: visit, is_started: true, is_due: true}
          - {row_id: 4, patient_id: 3, form: visit, is_started: false, is_due: true}
          - {row_id: 5, patient_id: 3, form: visit, is_started: false, is_due: false}
      - &rows
        input: ref('int_rows')
        rows:
          - {row_id: 1, patient_id: 1, record_id: a, visit_order: 1, entered: "01", recorded: "01"}
          - {row_id: 2, patient_id: 1, record_id: a, visit_order: 2, entered: "00", recorded: "01"}
          - {row_id: 3, patient_id: 3, record_id: b, visit_order: 1, entered: "00", recorded: "00"}
          - {row_id: 4, patient_id: 3, record_id: b, visit_order: 2, entered: "00", recorded: "00"}
          - {row_id: 5, patient_id: 3, record_id: b, visit_order: 3, entered: "00", recorded: "00"}
      - &cells {input: ref('int_quality_cells'), rows: []}
    expect:
      format: csv
      rows: |
        n_value,n_not_this_visit,n_never_recorded,n_form_not_started,n_not_due,pct_missing,is_mostly_missing
        1,1,1,1,1,75,true

  - name: a_row_of_which_nothing_is_asked_is_left_out
    model: int_quality_rows
    given:
      - input: ref('quality_by_variable')
        rows:
          - {variable_id: 1, form: visit, instrument: Visit, data_type: numeric, is_question: true}
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, is_plain_answer: true}
      - *forms
      - *rows
      - *cells
    expect:
      format: csv
      rows: |
        row_id,n_asked,n_answered,n_not_this_visit,n_never_recorded
        1,1,1,0,0
        2,1,0,1,0
        3,1,0,0,1
        4,1,0,0,0

  - name: a_category_has_both_the_mean_of_its_variables_and_the_share_of_its_cells
    model: quality_by_category
    given:
      - input: ref('quality_by_variable')
        rows:
          - {category: time_varying, n_asked: 2, n_missing: 2, pct_missing: 100}
          - {category: time_varying, n_asked: 8, n_missing: 0, pct_missing: 0}
    expect:
      rows:
        - {n_vars: 2, mean_pct_missing: 50, pct_missing: 20}

  - name: a_patient_who_is_half_complete_is_not_flagged
    model: quality_by_patient
    given:
      - input: ref('stg_study')
        rows:
          - {has_forms: false}
      - *rows
      - {input: ref('int_quality_events'), rows: []}
      - input: ref('int_quality_rows')
        rows:
          - {patient_id: 1, n_asked: 10, n_answered: 5}
          - {patient_id: 3, n_asked: 10, n_answered: 4}
      - input: ref('issues')
        rows:
          - {record_id: a, status: reopened}
          - {record_id: b, status: confirmed}
    expect:
      rows:
        - {record_id: a, n_visits: 2, pct_complete: 50, is_mostly_missing: false, n_open_issues: 1}
        - {record_id: b, n_visits: 3, pct_complete: 40, is_mostly_missing: true, n_open_issues: 0}

  - name: a_patient_is_judged_over_all_their_visits
    model: quality_by_instrument
    given:
      - input: ref('quality_by_variable')
        rows:
          - {variable_id: 1, instrument: MoCA, is_question: true}
      - *rows
      - input: ref('int_quality_rows')
        rows:
          - {row_id: 1, patient_id: 1, instrument_id: 1, n_asked: 1, n_answered: 1}
          - {row_id: 2, patient_id: 1, instrument_id: 1, n_asked: 1, n_answered: 0}
          - {row_id: 3, patient_id: 3, instrument_id: 1, n_asked: 1, n_answered: 0}
    expect:
      rows:
        - {n_patients: 2, n_patients_complete: 0, n_patients_partial: 1, n_patients_none: 1}

  - name: each_patient_has_one_outcome_at_a_visit
    model: quality_by_visit
    given:
      - input: ref('int_quality_events')
        rows:
          - {event: week_4, position: 1}
      - input: ref('int_rows')
        rows:
          - {patient_id: 1, event: week_4}
          - {patient_id: 1, event: week_4}
      - input: ref('int_schedule')
        rows:
          - {patient_id: 1, event: week_4, is_expected: true, has_left_before: true}
          - {patient_id: 2, event: week_4, is_expected: true, has_left_before: false}
          - {patient_id: 3, event: week_4, is_expected: false, has_left_before: true}
          - {patient_id: 4, event: week_4, is_expected: false, has_left_before: false}
      - {input: ref('int_quality_rows'), rows: []}
      - {input: ref('quality_by_variable'), rows: []}
    expect:
      rows:
        - {n_attended: 1, n_missed: 1, n_left: 1, n_not_due: 1, pct_attended: 25}

  - name: a_systematic_problem_needs_three_patients_and_a_tenth_of_the_site
    model: quality_by_problem
    given:
      - input: ref('issues')
        format: sql
        rows: |
          select site, patient as record_id, null as form, null as form_label, null as field, 'rule:a' as check_id,
              'Why?' as message, if(site = 'closed' and patient = 0, 'confirmed', 'new') as status
          from (values ('small'), ('large'), ('closed')) as sites (site), range(3) as patients (patient)
      - input: ref('int_rows')
        format: sql
        rows: |
          select site, unnest(range(size)) as record_id
          from (values ('small', 30), ('large', 31), ('closed', 3)) as sites (site, size)
    expect:
      rows:
        - {site: small, n_patients: 3, is_systematic: true}
        - {site: large, n_patients: 3, is_systematic: false}
        - {site: closed, n_patients: 2, is_systematic: false}

  - name: no_range_is_given_of_what_reveals_an_identifier
    model: study_summary
    given:
      - input: ref('stg_study')
        rows:
          - {name: Trial, as_of: "2026-01-15"}
      - input: ref('quality_by_variable')
        rows:
          - {variable_id: 1, variable: seen_on, data_type: date, reveals_identifier: true}
          - {variable_id: 2, variable: age, data_type: numeric, reveals_identifier: true}
          - {variable_id: 3, variable: age_at_consent, data_type: numeric, reveals_identifier: false}
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, is_visit_date: true}
      - input: ref('int_rows')
        rows:
          - {record_id: a, visit_date: "2025-01-01"}
      - input: ref('int_readings')
        rows:
          - {variable_id: 2, typed_text: "93", n_cells: 1}
          - {variable_id: 3, typed_text: "70", n_cells: 1}
      - {input: ref('data_dictionary'), rows: []}
      - {input: ref('quality_by_patient'), rows: []}
      - {input: ref('quality_by_problem'), rows: []}
      - {input: ref('issues'), rows: []}
      - {input: ref('notices'), rows: []}
    expect:
      rows:
        - {n_patients: 1, first_visit_date: null, age_variable: age_at_consent, max_age: 70}

  - name: a_visit_after_the_day_of_the_run_does_not_stretch_the_range_of_dates
    model: study_summary
    given:
      - input: ref('stg_study')
        rows:
          - {name: Trial, as_of: "2026-01-15"}
      - input: ref('int_rows')
        rows:
          - {record_id: a, visit_date: "2025-01-01"}
          - {record_id: a, visit_date: "2026-01-15"}
          - {record_id: b, visit_date: "2062-01-01"}
      - {input: ref('quality_by_variable'), rows: []}
      - {input: ref('int_variables'), rows: []}
      - {input: ref('int_readings'), rows: []}
      - {input: ref('data_dictionary'), rows: []}
      - {input: ref('quality_by_patient'), rows: []}
      - {input: ref('quality_by_problem'), rows: []}
      - {input: ref('issues'), rows: []}
      - {input: ref('notices'), rows: []}
    expect:
      rows:
        - {n_observations: 3, first_visit_date: "2025-01-01", last_visit_date: "2026-01-15"}
