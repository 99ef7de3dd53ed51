# `studymart load` writes this dbt package anew each time: the models that only one study has.
name: study
version: "1.0.0"

models:
  study:
    +materialized: direct_table
    checks:
      +schema: checks
    marts:
      +schema: main
      +access: public
    forms:
      +schema: forms
      +access: public
    analysis:
      +schema: analysis
      +access: public
    intermediate:
      +schema: intermediate
    own:
      +materialized: table
      +persist_docs: {relation: true, columns: true}
