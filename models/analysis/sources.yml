version: 2

sources:
  - name: raw
    description: What the loaders read, for either kind of export. Every run replaces it.
    tables:
      - name: analysis_tables
        description: >-
          The analysis table of each repeating form or event. A row that names neither serves a study table's rows of
          one visit.
      - name: derived
        description: >-
          One row per derived variable of study.yml, with its formula as SQL. Its depth is the round in which its
          inputs are known.
      - name: derived_inputs
        description: One row per variable that a formula reads, or per item of a score with its points and range.
