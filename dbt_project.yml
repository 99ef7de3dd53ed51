name: studymart
version: "0.1.0"
profile: studymart
require-dbt-version: [">=1.11.8", "<1.12.0"]

# `studymart load` writes the package `study` there: its forms, its own checks and models, and the list of checks.
# package-lock.yml declares it.
packages-install-path: "{{ env_var('STUDYMART_OUT', 'output') }}/.packages"
test-paths: [tests/invariants, tests/unit]

# dbt renders it anew for every node, and DuckDB keeps no log in which it would show.
query-comment: null

flags:
  send_anonymous_usage_stats: false
  # A partial parse would not notice that the package `study` has appeared.
  partial_parse: false
  # An invariant reads several models. With --select, it runs only if all of them are built.
  indirect_selection: buildable

# A tag replay_* has a model's SQL run again after a decision, such as `queries hold`. See commands/refresh.py.
models:
  studymart:
    +materialized: direct_table
    +schema: checks
    staging:
      +schema: staging
      +materialized: portable_view
      redcap: {+materialized: direct_table}
      tables: {+materialized: direct_table}
    core:
      +schema: intermediate
    changes:
      +schema: intermediate
    analysis:
      +schema: analysis
      +access: public
      steps:
        +schema: intermediate
        +access: protected
    queries:
      +schema: queries
      +tags: replay_queries
    signals:
      +schema: signals
    marts:
      +schema: main
      +access: public

seeds:
  studymart:
    +schema: reference
