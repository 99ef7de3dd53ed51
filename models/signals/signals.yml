version: 2

sources:
  - name: raw
    tables:
      - name: signals
        description: One row per kind of signal, with what study.yml says of it.
      - name: largest_changes
        description: One row per field whose largest change between visits study.yml declares.

models:
  - name: sig_settings
    description: One row per kind of signal, with how it is compared. With fewer than three sites, none is on.
    data_tests:
      - unique_key: {arguments: {columns: [signal]}}

  - name: sig_patients
    description: One row per patient who has a site, with the time on study and whether they left early.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id]}}

  - name: sig_values
    description: One row per patient, site and measured field, with its first valid value and all of them.
    data_tests:
      - unique_key: {arguments: {columns: [variable_id, site, patient_id]}}

  - name: sig_fields
    description: One row per measured field and site, with its median beside the typical site's median and spread.
    data_tests:
      - unique_key: {arguments: {columns: [field, site]}}

  - name: sig_usual_fields
    description: >-
      One row per visit, row key and variable that the typical site nearly always fills in, in a study table that
      requires no field.
    data_tests:
      - unique_key: {arguments: {columns: [event, row_key, variable_id]}}

  - name: sig_leavers
    description: >-
      One row per patient of a study table without `schedule.exit` whom a column marks as withdrawn, or who has stopped
      coming.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id]}}

  - name: sig_missing_values
    description: One row per row of the export, with its blank required values and all that it was asked for.
    data_tests:
      - unique_key: {arguments: {columns: [row_id]}}

  - name: sig_queries
    description: One row per patient and site, with the problems that the checks find and the forms entered.
    data_tests:
      - unique_key: {arguments: {columns: [site, patient_id]}}

  - name: sig_adverse_events
    description: One row per patient, with the adverse events reported and the time on study.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id]}}

  - name: sig_dropout
    description: One row per patient, with whether they left early and how long they had to do so.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id]}}

  - name: sig_late_visits
    description: One row per dated follow-up visit that has a window, and whether it came after that.
    data_tests:
      - unique_key: {arguments: {columns: [row_id]}}

  - name: sig_missed_visits
    description: One row per visit that has fallen due, and whether the export lacks it.
    data_tests:
      - unique_key: {arguments: {columns: [patient_id, event]}}

  - name: sig_last_digits
    description: One row per patient, site and measured field, with how many of its values end in 0 or 5.
    data_tests:
      - unique_key: {arguments: {columns: [site, patient_id, field]}}

  - name: sig_low_variation
    description: One row per site and measured field, with the mean distance of its patients from its median.
    data_tests:
      - unique_key: {arguments: {columns: [site, field]}}

  - name: sig_other_unit
    description: One row per site and measured field of positive values, with its median.
    data_tests:
      - unique_key: {arguments: {columns: [site, field]}}

  - name: sig_copied_forms
    description: One row per filled form that is telling enough, with the earlier row whose answers it repeats.
    data_tests:
      - unique_key: {arguments: {columns: [row_id, form_id]}}

  - name: sig_measures
    description: >-
      One row per signal, field and site that has data, with its value and the weight of the data behind it. The field
      is '' for a signal of the whole site.
    data_tests:
      - unique_key: {arguments: {columns: [signal, field, site]}}

  - name: sig_scores
    description: One row per signal, field and site that has data, with the other sites' value, its score and its flag.
    data_tests:
      - unique_key: {arguments: {columns: [signal, field, site]}}

  - name: sig_funnels
    description: One row per rate and size of site, with the values at which such a site would turn amber and red.
    data_tests:
      - unique_key: {arguments: {columns: [signal, size]}}

  - name: sig_unit_hints
    description: One row per site and field that is flagged for its unit, with the known conversion that fits.
    data_tests:
      - unique_key: {arguments: {columns: [site, field]}}
