version: 2

models:
  - name: stg_settings__checks
    description: >-
      One row per check: what the seed `checks` says of it, and how study.yml narrows or words it.
    data_tests:
      - unique_key: {arguments: {columns: [check_id]}}

  - name: stg_settings__fields
    description: One row per field that study.yml says something about. The export need not have it.
    data_tests:
      - unique_key: {arguments: {columns: [field]}}

  - name: stg_settings__limits
    description: >-
      One row per field and origin of its limits: study.yml, the range table or the dictionary.
    columns:
      - name: field
        data_tests: [not_null]

  - name: stg_settings__rules
    description: One row per rule and SQL check of the study's own.
    data_tests:
      - unique_key: {arguments: {columns: [rule_id]}}

  - name: stg_settings__signals
    description: One row per kind of signal, with the thresholds that study.yml gives it.
    data_tests:
      - unique_key: {arguments: {columns: [signal]}}

  - name: stg_settings__derived
    description: One row per derived variable of study.yml.
    data_tests:
      - unique_key: {arguments: {columns: [derived_id]}}

  - name: stg_settings__derived_inputs
    description: One row per variable that a formula reads, or per item of a score.
    data_tests:
      - unique_key: {arguments: {columns: [derived_id, input_id]}}
