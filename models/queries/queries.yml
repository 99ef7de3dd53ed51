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
    description: >-
      One row per line of the sheets that a round would send now: the open issues, and the withdrawals not yet told.
    columns:
      - name: issue_id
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
    description: One row per issue that is a query or has a decision, with where it stands today.
    columns:
      - name: issue_id
        data_tests: [unique, not_null]

  - name: qry_issues
    description: "One row per problem in today's data: what the checks found, and what the coordinator asks besides."
    columns:
      - name: issue_id
        data_tests: [unique, not_null]

  - name: qry_own_queries
    description: One row per query that the coordinator added, with the value that its field holds today.
    columns:
      - name: issue_id
        data_tests: [unique, not_null]

  - name: qry_sendings
    description: One row per query and round whose sheet held it, in the rounds that were taken back too.
    data_tests:
      - unique_key: {arguments: {columns: [issue_id, round]}}

  - name: qry_remarks
    description: One row per thing that a site or the coordinating centre has said about a query.
    data_tests:
      - unique_key: {arguments: {columns: [answer_id, party]}}

  - name: qry_log
    description: One row per thing that happened to a query, an issue or the history, with who did it, when and why.
    columns:
      - name: action
        data_tests: [not_null]
