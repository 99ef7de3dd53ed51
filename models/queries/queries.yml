version: 2

models:
  - name: qry_answers
    description: >-
      One row per stored answer, with the issue that it is about and the value that it speaks of. Once matched, an
      answer keeps both: passing its file again never confirms a value that came later.
    columns:
      - name: answer_id
        data_tests: [unique, not_null]

  - name: qry_outbox
    description: One row per query of the last round, as its site's sheet shows it.
    columns:
      - name: query_id
        data_tests: [unique, not_null]

  - name: qry_queries
    description: >-
      One row per query: those that studymart sent, and those that an answer file shows another tool to have sent.
    columns:
      - name: query_id
        data_tests: [unique, not_null]

  - name: qry_rechecked
    description: >-
      One row per query that this run looked at again. After a partial export, the others are not known to be
      resolved.
    columns:
      - name: issue_id
        data_tests: [unique, not_null]

  - name: qry_states
    description: One row per query, with where it stands today.
    columns:
      - name: issue_id
        data_tests: [unique, not_null]
