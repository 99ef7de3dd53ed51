version: 2

models:
  - name: query_sites
    description: "One row per site that has been sent a query: how much it has answered, and how soon."
    config: {contract: {enforced: true}}
    columns:
      - name: site
        data_type: varchar
        description: The data access group, or a study table's site column.
        data_tests: [unique]
      - name: n_queries
        data_type: bigint
        description: Queries that it has been sent.
      - name: n_answered
        data_type: bigint
        description: Those that it has answered or commented on.
      - name: median_days_to_answer
        data_type: double
        description: >-
          The median of the days from a query's first round to the site's first answer. An answer is dated by its
          site_date, else by the run that read it.
      - name: last_round
        data_type: integer
        description: The last round that asked it anything.
      - name: last_sent_on
        data_type: date
        description: That round's day.
      - name: n_answered_last_round
        data_type: bigint
        description: Queries of that round that it has answered or commented on.
      - name: n_awaited
        data_type: bigint
        description: Open queries that it has not answered since they were last sent.
