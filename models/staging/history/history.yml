version: 2

models:
  - name: stg_history__queries
    description: One row per query, as it was first sent. An issue has a second row only after an undo.
    data_tests:
      - unique_key: {arguments: {columns: [query_id]}}

  - name: stg_history__sendings
    description: One row per query and round that held it, with what the site's sheet said.
    data_tests:
      - unique_key: {arguments: {columns: [query_id, round]}}

  - name: stg_history__rounds
    description: One row per round that was sent, and the step that took it back, if one did.
    data_tests:
      - unique_key: {arguments: {columns: [round]}}

  - name: stg_history__answers
    description: >-
      One row per distinct answer ever given, with the issue, round and value that an earlier command matched it to.
    data_tests:
      - unique_key: {arguments: {columns: [answer_id]}}

  - name: stg_history__resolutions
    description: One row per time that a queried problem was found gone.
    data_tests:
      - unique_key: {arguments: {columns: [issue_id, step]}}

  - name: stg_history__decisions
    description: One row per issue and time that it was held, released or withdrawn.
    data_tests:
      - unique_key: {arguments: {columns: [issue_id, step]}}

  - name: stg_history__own_queries
    description: One row per query that the coordinator added, with the value that it asks about.
    data_tests:
      - unique_key: {arguments: {columns: [issue_id]}}

  - name: stg_history__rules
    description: >-
      One row per name and logic that a rule has had. Its key stays the same, and its issues' ids are made from that.
    data_tests:
      - unique_key: {arguments: {columns: [rule_key, step]}}

  - name: stg_history__steps
    description: One row per command that changed the history, with who gave it, when and why.
    data_tests:
      - unique_key: {arguments: {columns: [step]}}

  - name: stg_answer_rows
    description: One row per row of the answer files that this run read.
    columns:
      - name: answer_id
        data_tests: [not_null]
