name: studymart
version: "0.1.0"
profile: studymart
require-dbt-version: ">=1.11.8"

# `studymart load` writes the package `study` there: its forms, its own checks and models, and the list of checks.
packages-install-path: "{{ env_var('STUDYMART_OUT', 'output') }}/.packages"
# `studymart run` leaves the unit tests out: they test the project, not the study.
test-paths: [tests/invariants, "{{ env_var('STUDYMART_UNIT_TESTS', 'tests/unit') }}"]

# dbt renders it anew for every node, and DuckDB keeps no log in which it would show.
query-comment: null

flags:
  send_anonymous_usage_stats: false
  # A partial parse would not notice that the package `study` has appeared.
  partial_parse: false
  # An invariant reads several models. With --select, it runs only if all of them are built.
  indirect_selection: buildable

# A tag needs_<x> says that the model is empty in a study without x, so that `studymart run` need not build it there.
models:
  studymart:
    +materialized: direct_table
    +schema: checks
    staging:
      +schema: staging
      stg_audit__columns: {+tags: needs_study_table}
      stg_audit__declarations: {+tags: needs_study_table}
      stg_audit__names: {+tags: needs_study_table}
      stg_audit__variables: {+tags: needs_study_table}
      stg_redcap__codes: {+tags: needs_redcap}
      stg_redcap__spellings: {+tags: needs_redcap}
      stg_redcap__variables: {+tags: needs_redcap}
    intermediate:
      +schema: intermediate
      changes:
        int_change_answers: {+tags: needs_cut}
        int_change_cells: {+tags: needs_cut}
        int_change_differences: {+tags: needs_cut}
        int_change_pairs: {+tags: needs_cut}
        int_change_rows: {+tags: needs_cut}
        int_change_values: {+tags: needs_cut}
        int_change_variables: {+tags: needs_cut}
        int_change_wholes: {+tags: needs_cut}
        int_changes: {+tags: needs_cut}
      logic:
        int_logic_doubts: {+tags: needs_logic}
        int_logic_inputs: {+tags: needs_logic}
        int_logic_results: {+tags: needs_logic}
        int_logic_sources: {+tags: needs_logic}
      tables:
        int_group_columns: {+tags: needs_groups}
        int_group_rows: {+tags: needs_groups}
      variables:
        int_inferred_types: {+tags: needs_study_table}
    checks:
      chk_derived_mismatch: {+tags: needs_derived}
      chk_hidden_value: {+tags: needs_logic}
      chk_rule: {+tags: needs_logic}
      chk_stale_calculation: {+tags: needs_logic}
    analysis:
      +schema: analysis
      +access: public
      steps:
        +schema: intermediate
        +access: protected
        int_derived_cells: {+tags: needs_derived}
        int_derived_inputs: {+tags: needs_derived}
        int_derived_variables: {+tags: needs_derived}
    queries:
      +schema: queries
    signals:
      +schema: signals
      inputs:
        sig_fields: {+tags: needs_sites}
        sig_leavers: {+tags: needs_sites}
        sig_patients: {+tags: needs_sites}
        sig_usual_fields: {+tags: needs_sites}
        sig_values: {+tags: needs_sites}
      kinds: {+tags: needs_sites}
      scoring: {+tags: needs_sites}
    marts:
      +schema: main
      +access: public

seeds:
  studymart:
    +schema: reference
