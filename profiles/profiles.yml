studymart:
  target: study
  outputs:
    study: &study
      type: duckdb
      path: &file "{{ env_var('STUDYMART_OUT', 'output') }}/study.duckdb"
      threads: 1
      # Each model is one statement, which is atomic by itself.
      disable_transactions: true
      config_options: &options
        memory_limit: "{{ env_var('STUDYMART_MEMORY_LIMIT', '80%') }}"
        # It groups all of a study's cells before the join that would have picked out a few of them.
        disabled_optimizers: partial_aggregate_pushdown

    # What the `studymart` command builds with, in a private folder that it flushes to disk when all is done.
    private:
      <<: *study
      path: ":memory:"
      database: study
      settings: {search_path: study.main}
      # DuckDB holds a table in memory, and logs it, until a row group is full. A wide table would never fill a usual
      # one, and only an attached file can have smaller ones.
      attach:
        - path: *file
          options: {row_group_size: 8192}
      config_options:
        <<: *options
        temp_directory: "{{ env_var('STUDYMART_OUT', 'output') }}/study.duckdb.tmp"
        fsync_mode: none
        # Each checkpoint writes the definitions of all tables, which takes seconds in a very wide study.
        checkpoint_threshold: 64MB
        write_buffer_row_group_count: 1
