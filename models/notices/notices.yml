version: 2

models:
  - name: ntc_answers
    description: The rows of this run's answer files that close nothing.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_rows
    description: What was assumed about rows, events and tables.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_values
    description: What was assumed, or could not be done, while reading values.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_checks
    description: >-
      What the checks do not ask because the export cannot show it, and what would let them find more. The loaders name
      absent fields themselves.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_logic
    description: The logic that could not be decided, on how many forms, and why.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_analysis
    description: >-
      The choices that were forced on the analysis tables.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_assumptions
    description: >-
      The built-in assumptions that gave way to a study table's data, and the codes that it may use for missing values.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_changes
    description: One row per field or form whose definition differs from the cut's, or that only one side has.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}

  - name: ntc_export_doubts
    description: One row per sign that the export is older than the last one, or has lost many records.
    data_tests:
      - unique_key: {arguments: {columns: [kind]}}

  - name: ntc_spellings
    description: A study table's rare answers that look like misspellings, and its columns that mix numbers and words.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject]}}
