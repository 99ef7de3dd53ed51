version: 2

models:
  - name: quality_by_variable
    description: >
      One row per variable, with its cells counted by state. The boxes of a checkbox are one variable, and
      REDCap's key columns are left out. The nine states from n_value to n_not_due add up to n_cells.
    config: {contract: {enforced: true}}
    columns:
      - {name: variable, data_type: varchar, description: The variable's name; for a checkbox the field's.}
      - {name: variable_id, data_type: integer, description: Its number in the export's order.}
      - {name: label, data_type: varchar, description: The question's wording.}
      - {name: domain, data_type: varchar, description: The domain of a study table's variable.}
      - {name: form, data_type: varchar, description: The form of a REDCap field.}
      - {name: category, data_type: varchar, description: "time_invariant, time_varying or adverse_event."}
      - {name: instrument, data_type: varchar, description: The instrument; for REDCap the form's label.}
      - {name: data_type, data_type: varchar, description: The type in data_dictionary.}
      - name: is_question
        data_type: boolean
        description: >
          Whether it counts toward completeness. Keys, the site, REDCap's own columns, calculations, @HIDDEN fields
          and a study table's adverse-event variables do not.
      - name: reveals_identifier
        data_type: boolean
        description: "Whether it is an identifier, or is calculated from one."
      - &n_cells {name: n_cells, data_type: bigint, description: "Cells, one on each row that has the variable's form."}
      - &n_value {name: n_value, data_type: bigint, description: Cells that hold an entered value.}
      - &n_missing_code
        name: n_missing_code
        data_type: bigint
        description: "Cells that hold a missing-data code, which is an answer."
      - &n_filled {name: n_filled, data_type: bigint, description: Cells filled from another visit of the patient.}
      - &n_not_this_visit
        name: n_not_this_visit
        data_type: bigint
        description: Blanks where the patient has a value at another visit.
      - &n_never_recorded
        name: n_never_recorded
        data_type: bigint
        description: Blanks where the patient has no value at any visit.
      - &n_unticked
        name: n_unticked
        data_type: bigint
        description: "Checkboxes that are shown on a started form, with nothing ticked."
      - &n_form_not_started
        name: n_form_not_started
        data_type: bigint
        description: Shown blanks on a form that is due but not started.
      - &n_hidden {name: n_hidden, data_type: bigint, description: Blanks that logic hides on a started form.}
      - &n_not_due
        name: n_not_due
        data_type: bigint
        description: Blanks on an unstarted form that is not due or that hides them.
      - &n_asked
        name: n_asked
        data_type: bigint
        description: Cells that are answered or missing; not the hidden or not-due blanks.
      - &n_missing
        name: n_missing
        data_type: bigint
        description: "Blanks that were asked: neither hidden nor not due."
      - &pct_missing {name: pct_missing, data_type: double, description: n_missing as a percentage of n_asked.}
      - name: n_patients_with_value
        data_type: bigint
        description: Patients who have a value at some visit. NULL for a checkbox.
      - name: is_mostly_missing
        data_type: boolean
        description: Whether it is a question that is more than 50% missing.

  - name: quality_by_category
    description: One row per category of variable, with the sums of quality_by_variable.
    config: {contract: {enforced: true}}
    columns:
      - {name: category, data_type: varchar, description: "time_invariant, time_varying or adverse_event."}
      - {name: n_vars, data_type: bigint, description: Variables in the category.}
      - {name: n_vars_mostly_missing, data_type: bigint, description: Its questions that are more than 50% missing.}
      - &mean_pct_missing
        name: mean_pct_missing
        data_type: double
        description: The mean of its variables' pct_missing.
      - {name: median_pct_missing, data_type: double, description: The median of its variables' pct_missing.}
      - *n_cells
      - *n_value
      - *n_missing_code
      - *n_filled
      - *n_not_this_visit
      - *n_never_recorded
      - *n_unticked
      - *n_form_not_started
      - *n_hidden
      - *n_not_due
      - *n_asked
      - *n_missing
      - {name: pct_value, data_type: double, description: n_value as a percentage of n_asked.}
      - {name: pct_filled, data_type: double, description: n_filled as a percentage of n_asked.}
      - {name: pct_not_this_visit, data_type: double, description: n_not_this_visit as a percentage of n_asked.}
      - {name: pct_never_recorded, data_type: double, description: n_never_recorded as a percentage of n_asked.}
      - *pct_missing

  - name: quality_by_patient
    description: One row per patient id, with the cells of the questions on the patient's rows.
    config: {contract: {enforced: true}}
    columns:
      - {name: record_id, data_type: varchar, description: The patient's id.}
      - {name: site, data_type: varchar, description: The site of the patient's last visit.}
      - name: n_visits
        data_type: bigint
        description: "Rows of a study table, or REDCap events that are visits and have a row."
      - *n_asked
      - &n_answered
        name: n_answered
        data_type: bigint
        description: "Cells with a value, a missing-data code or a filled value."
      - *n_filled
      - *n_missing
      - *n_not_this_visit
      - *n_never_recorded
      - &pct_complete
        name: pct_complete
        data_type: double
        description: The percentage of asked cells that have an answer.
      - {name: is_mostly_missing, data_type: boolean, description: Whether the patient is less than 50% complete.}
      - &n_open_issues
        name: n_open_issues
        data_type: bigint
        description: "Issues that are new, repeated or reopened."

  - name: quality_by_instrument
    description: One row per instrument, which in REDCap is a form. Each patient is judged over all their visits.
    config: {contract: {enforced: true}}
    columns:
      - {name: instrument, data_type: varchar, description: "The instrument's name, or the form's label."}
      - {name: form, data_type: varchar, description: The REDCap form.}
      - &instrument_id
        name: instrument_id
        data_type: integer
        description: The variable_id of the instrument's first question.
      - {name: n_vars, data_type: bigint, description: Its questions.}
      - *mean_pct_missing
      - *pct_complete
      - {name: n_patients, data_type: bigint, description: Patients of whom any of it was asked.}
      - {name: n_patients_complete, data_type: bigint, description: Patients with an answer in every asked cell.}
      - {name: n_patients_partial, data_type: bigint, description: Patients with an answer in some.}
      - {name: n_patients_none, data_type: bigint, description: Patients with no answer.}
      - name: pct_patients_complete
        data_type: double
        description: n_patients_complete as a percentage of n_patients.
      - {name: pct_patients_partial, data_type: double, description: n_patients_partial as a percentage of n_patients.}
      - {name: pct_patients_none, data_type: double, description: n_patients_none as a percentage of n_patients.}

  - name: quality_by_visit
    description: One row per visit number or REDCap event, with its retention and each instrument's completeness.
    config: {contract: {enforced: true}}
    columns:
      - &event {name: event, data_type: varchar, description: The visit number or unique event name.}
      - {name: event_label, data_type: varchar, description: The visit's label.}
      - {name: position, data_type: bigint, description: Its place in the study's order.}
      - {name: arm, data_type: integer, description: Its arm's number.}
      - {name: arm_label, data_type: varchar, description: Its arm's name.}
      - {name: n_patients, data_type: bigint, description: Patients of the arm. The next four columns add up to this.}
      - {name: n_attended, data_type: bigint, description: Patients who have a row at the visit.}
      - {name: n_missed, data_type: bigint, description: "Patients without a row, though the visit is expected."}
      - {name: n_left, data_type: bigint, description: Patients without a row who left before it was planned.}
      - name: n_not_due
        data_type: bigint
        description: "The other patients: it is not due yet, or no schedule says that it is."
      - {name: pct_attended, data_type: double, description: n_attended as a percentage of n_patients.}
      - *pct_complete
      - name: instruments
        data_type: 'struct(instrument_id integer, instrument varchar, n_asked bigint, n_answered bigint, pct_complete double)[]'
        description: >
          A list with instrument_id, instrument, n_asked, n_answered and pct_complete for each instrument that was
          asked at the visit. The questions of no instrument are one item, whose instrument is NULL.
      - name: is_visit
        data_type: boolean
        description: "False for a REDCap event that only holds logs, such as 'Any time'."

  - name: int_quality_events
    description: One row per event, and whether it is a visit.
    data_tests:
      - unique_key: {arguments: {columns: [event]}}

  - name: quality_by_problem
    description: One row per site, form, field, check and message among the open issues.
    config: {contract: {enforced: true}}
    columns:
      - {name: site, data_type: varchar, description: The site.}
      - {name: form, data_type: varchar, description: The REDCap form.}
      - {name: form_label, data_type: varchar, description: "The form's label, or the section of a study table."}
      - {name: field, data_type: varchar, description: The field.}
      - {name: check_id, data_type: varchar, description: The check.}
      - {name: message, data_type: varchar, description: The message that the issues share.}
      - *n_open_issues
      - {name: n_patients, data_type: bigint, description: Patients who have the issue.}
      - {name: n_site_patients, data_type: bigint, description: Patients who have a row at the site.}
      - {name: pct_site_patients, data_type: double, description: n_patients as a percentage of n_site_patients.}
      - name: is_systematic
        data_type: boolean
        description: "Whether at least 3 patients, and at least 10% of the site's, have it."

  - name: study_summary
    description: One row, with the study's headline figures. summary.json repeats it.
    config: {contract: {enforced: true}}
    columns:
      - {name: name, data_type: varchar, description: The study's name.}
      - {name: source, data_type: varchar, description: audit or redcap.}
      - {name: as_of, data_type: date, description: The day that the data was checked against.}
      - {name: n_patients, data_type: bigint, description: Distinct patient ids.}
      - {name: n_observations, data_type: bigint, description: Rows of visits.}
      - {name: n_sites, data_type: bigint, description: Distinct sites.}
      - name: first_visit_date
        data_type: date
        description: The earliest visit date up to `as_of`. NULL if a visit date reveals an identifier.
      - name: last_visit_date
        data_type: date
        description: The latest visit date up to `as_of`. NULL if a visit date reveals an identifier.
      - name: age_variable
        data_type: varchar
        description: The first number that is named like an age and reveals no identifier.
      - {name: min_age, data_type: double, description: "Its lowest value, as entered."}
      - {name: max_age, data_type: double, description: "Its highest value, as entered."}
      - {name: n_variables_total, data_type: bigint, description: Rows of data_dictionary.}
      - {name: n_variables_visits, data_type: bigint, description: Variables that are not about adverse events.}
      - {name: n_variables_ae, data_type: bigint, description: Adverse-event variables.}
      - name: n_variables_by_domain
        data_type: 'map(varchar, ubigint)'
        description: A map from each domain of a study table to its variables' count.
      - {name: n_questions, data_type: bigint, description: Variables that count toward completeness.}
      - *pct_complete
      - {name: n_variables_mostly_missing, data_type: bigint, description: Questions that are more than 50% missing.}
      - {name: n_cells_filled, data_type: bigint, description: Cells filled from another visit of the patient.}
      - {name: n_patients_mostly_missing, data_type: bigint, description: Patients who are less than 50% complete.}
      - {name: n_patients_with_open_issues, data_type: bigint, description: Patients who have an open issue.}
      - name: n_visits_per_patient
        data_type: 'map(bigint, ubigint)'
        description: A map from a number of visits to the count of patients with so many.
      - {name: n_issues, data_type: bigint, description: Rows of issues.}
      - *n_open_issues
      - {name: n_systematic_problems, data_type: bigint, description: Systematic rows of quality_by_problem.}
      - {name: n_notices, data_type: bigint, description: Rows of notices.}
      - {name: load_id, data_type: varchar, description: The load that these figures were built from.}

  - name: int_quality_forms
    description: One row per form on a row of the export, and whether it is due.
    columns:
      - &row_id {name: row_id, description: The row of visits.}
      - &patient_id {name: patient_id, description: The patient's number. A row without an id is a patient of its own.}
      - *event
      - {name: form, description: The form; empty for a study table and for REDCap's own columns.}
      - &is_started {name: is_started, description: Whether someone has entered anything on the form.}
      - &is_due
        name: is_due
        description: >
          Whether the form is started, or should be: it is no adverse-event form, further instance or form on a row
          without an id, and it is among checks.missing_form.forms where study.yml lists those.

  - name: int_quality_cells
    description: >-
      One row per row and field that is hidden, filled, or holds anything but a plain answer. Plain answers are counted
      in bulk, and blanks by subtraction.
    columns:
      - *row_id
      - {name: field_id, description: The variable_id of the field's first variable.}
      - {name: is_missing_code, description: Whether the answer is a missing-data code.}
      - {name: is_filled, description: Whether the answer comes from another visit.}
      - {name: is_hidden, description: Whether the cell is blank and hidden by its logic.}
      - {name: is_ever_recorded, description: Whether the patient has the field at some visit.}
      - *is_started
      - *is_due

  - name: int_quality_rows
    description: One row per row and instrument of which anything was asked. Questions of no instrument count as one.
    columns:
      - *row_id
      - *patient_id
      - *event
      - *instrument_id
      - *n_asked
      - *n_answered
      - *n_filled
      - *n_not_this_visit
      - *n_never_recorded
