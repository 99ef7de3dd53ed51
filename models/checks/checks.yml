version: 2

models:
  - name: chk_conflicting_value
    description: >-
      One row per patient and time-invariant field with two different answers, placed at the first that differs.
      Columns that repeat one question are compared too, within a visit if the answer may change between visits.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_duplicate_visit
    description: One row per key that several rows share. Visit numbers compare as numbers, so 1 and 01 are one visit.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: chk_future_date
    description: One row per visit date after the day of the run.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_hidden_value
    description: >-
      One row per field that its branching logic hides and that holds a value. REDCap itself keeps calculations and
      missing-data codes in hidden fields.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_invalid_choice
    description: One row per field that holds a code outside its choices, or ticks that its action tags forbid.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field, message_id]}}

  - name: chk_invalid_value
    description: >-
      One row per value that does not parse as its type or validation. Where most of a column does not, the type is
      wrong, and `notices` says so once.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_missing_form
    description: One row per expected form that shows a required field and holds no data.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: chk_missing_key
    description: One row per row without a patient id. Its place in the file is all that can point to it.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: chk_missing_value
    description: One row per required field that is shown and blank. A missing-data code is an answer.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_out_of_range
    description: One row per number, date or time outside its limits. A value on a limit is inside.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_outlier
    description: >-
      One row per number more than three interquartile ranges outside its column's quartiles. Quartiles, unlike the
      standard deviation, are not dragged along by the outlier itself.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_rule
    description: One row per rule that is true on a started form, with the values that it read.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, check_id]}}

  - name: chk_stale_calculation
    description: One row per stored calculation, on a started form, that differs from a fresh one.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_study_sql
    description: One row per row of the study's own SQL checks, placed on the visit that it names.

  - name: chk_unexpected_form
    description: One row per form that holds data though the patient left before its visit was planned.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: chk_unexpected_visit
    description: One row per visit whose number is not among `visit_numbers`, where study.yml lists them.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form]}}

  - name: chk_visit_window
    description: One row per visit date that is further from its planned date than the event's window allows.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: findings
    description: One row per problem that a check found and study.yml asks for, with its place, wording and id.
    columns:
      - name: issue_id
        data_tests: [unique, not_null]

  - name: check_results
    description: One row per problem that any check found, with its wording and whether study.yml asks for it.

  - name: chk_derived_mismatch
    description: >-
      One row per total that a site recorded and that differs from the derived variable which names it as `recorded`.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}

  - name: chk_implausible_change
    description: >-
      One row per number that is far from the same patient's neighbouring values, by the study's declared largest
      change or by the changes of the other patients. A jump out and back is one row, on the middle value.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, field]}}
