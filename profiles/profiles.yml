studymart:
  target: study
  outputs:
    study:
      type: duckdb
      path: "{{ env_var('STUDYMART_OUT', 'output') }}/study.duckdb"
      threads: 1
      # Each model is one statement, which is atomic by itself.
      disable_transactions: true
      config_options:
        memory_limit: "{{ env_var('STUDYMART_MEMORY_LIMIT', '80%') }}"
        # It groups all of a study's cells before the join that would have picked out a few of them.
        disabled_optimizers: partial_aggregate_pushdown
