version: 2

sources:
  - name: raw
    description: What the loaders read, for either kind of export. Every run replaces it.
    tables:
      - name: study
        description: >-
          One row: the kind of export, the day of the run and the settings that hold for the whole study.
      - name: files
        description: >-
          One row per file of records. Files of one layout have the same columns. A cell's column id is its place plus
          the file's `column_offset`, and a row's id is its number plus `row_offset`. `file_number` counts the REDCap
          files that were opened, also those that are not used. A file of SPSS, Stata or SAS `declares_columns`.
      - name: columns
        description: >-
          One row per source column: its title and key role, and for REDCap its variable, field, checkbox code and
          form.
      - name: rows
        description: One row per source row, all cells as text joined by the character U+001F.
      - name: na_files
        description: One row per file that R wrote which has NA without quotes in a column where NA is also a code.
      - name: na_columns
        description: One row per such column, with its place in the file, its field and its form.
      - name: na_rows
        description: >-
          One row per row of such a file that has NA where it is a code. It lists the places where NA stood in quotes,
          and the forms that hold something else.
      - name: report_rows
        description: >-
          One row per row of a file that lacks a repeat column though the project repeats, with its keys and the forms
          that it holds. A key is null where the file lacks its column.
      - name: report_repeats
        description: What is set to repeat in each event, as such a file spells it. An empty form is the whole event.
      - name: seen_repeats
        description: The events and instruments, as they are spelled, of the rows that are instances of something.
      - name: key_spellings
        description: The unique name behind each label of an event, repeat instrument or data access group.
      - name: audit_dictionary
        description: One row per row of a study table's dictionary.
      - name: fields
        description: One row per exported REDCap field, and per column that REDCap adds.
      - name: choices
        description: One row per choice of a field.
      - name: missing_codes
        description: The study's missing-data codes.
      - name: forms
        description: One row per REDCap form.
      - name: events
        description: One row per known event, with its planned day and window. A classic project has one, named ''.
      - name: designations
        description: The forms that the project or study.yml gives each event.
      - name: repeats
        description: What is set to repeat. An empty form stands for the whole event.
      - name: sites
        description: The data access groups.
      - name: group_members
        description: One row per field that a repeating group was expanded to.
      - name: study_settings
        description: >-
          One row: the fields, forms and events that each key of study.yml names, its backup folder, and the names of
          the dictionary's fields and of the study's SQL checks.
      - name: table_shape
        description: >-
          One row for a study table: whether visits have several rows, whether it is a log, whether the site may be
          part of the id, whether the visit date is assumed, and its keys as lines of study.yml.
      - name: blind_spots
        description: >-
          One row for a REDCap export: the fields and forms that it cannot show, and the fields that are placed by a
          guess.
      - name: doubtful_na
        description: One row at most, with the fields in which the code NA may have been a blank.
      # dbt's unit tests cannot tell a source from the seed of the same name.
      - name: own_domain_patterns
        identifier: domain_patterns
        description: The study's own patterns for domains.
      - name: limits
        description: Limits from study.yml, the range table and the dictionary.
      - name: doubtful_limits
        description: One row per limit of the dictionary that may have decimals or thousands, such as 20.000.
      - name: checks
        description: >-
          One row per check: whether it is on, and how study.yml narrows or words it.
      - name: rules
        description: One row per rule and SQL check of the study's own.
      - name: expressions
        description: >-
          One row per form and distinct expression, compiled to SQL. The expressions of a block share their inputs.
      - name: expression_uses
        description: The field or rule that each expression serves, and as what.
      - name: expression_inputs
        description: One row per block and value that its expressions read.
      - name: answers
        description: The rows of this run's answer files.
      - name: notices
        description: What the loaders assumed or skipped.
      - name: declared_columns
        description: One row per column of an SPSS, Stata or SAS file, with its label and how it is stored.
      - name: declared_values
        description: One row per value that such a file labels, or declares missing, in one column.
      - name: inputs
        description: One row per file that the run was given, with its SHA-256 and its size as the run found them.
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
      - name: cut
        description: The cut that today's data is compared with. It has one row, or none, like the other `cut_` tables.
      - name: cut_variables
        description: The cut's dictionary.
      - name: cut_rows
        description: One row per row of the cut.
      - name: cut_values
        description: One row per distinct value of a variable in the cut.
      - name: cut_cells
        description: One row per cell of the cut that holds a value.
      - name: cut_open_issues
        description: The issues that were open when the cut was made.
      - name: earlier_exports
        description: The figures of each export that an earlier run did not doubt, or that a round accepted.
      - name: study_file
        description: The text of study.yml, for a cut to keep.

  - name: history
    description: The query history, which no dbt command changes. It is the only data that cannot be built again.
    tables:
      - name: format
        description: >-
          One row: the version of this schema's format.
      - name: study
        description: >-
          One row: what tells this study from another.
      - name: rounds
        description: One row per round sent.
      - name: queries
        description: One row per query, as it was first sent.
      - name: sendings
        description: One row per query and round that held it, with the value that the site saw.
      - name: answers
        description: One row per distinct answer ever given.
      - name: answer_links
        description: The issue, round and value that each answer was matched to.
      - name: resolutions
        description: One row per time that a queried problem was found gone.
      - name: steps
        description: One row per command that changed the history, with who gave it, when and why.
      - name: undos
        description: One row per round that was taken back.
      - name: sheets
        description: One row per workbook that a round wrote, with its checksum.
      - name: decisions
        description: One row per issue and time that it was held, released or withdrawn.
      - name: own_queries
        description: One row per query that the coordinator added, with the value that it asks about.
      - name: rules
        description: One row per name and logic that a rule has had. Its key stays the same.
      - name: retired
        description: The query ids and round numbers of a history that was replaced, which are not given again.
