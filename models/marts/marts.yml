version: 2

models:
  - name: adverse_events
    description: >-
      One row per source row: its keys and identifiers, then the adverse-event variables, which are never NULL or
      filled.

  - name: cells
    description: One row per record, event, instance and variable, with the reason for each blank.
    config: {contract: {enforced: true}}
    columns:
      - name: record_id
        data_type: varchar
        description: The patient's id. NULL for a row without one.
      - name: event
        data_type: varchar
        description: The unique event name, or a study table's visit number. NULL in a classic project.
      - name: instance
        data_type: integer
        description: The repeat instance. NULL where nothing repeats.
      - name: field
        data_type: varchar
        description: The variable's name. Each box of a checkbox is a variable.
      - name: value
        data_type: varchar
        description: >-
          As in `visits`: a value, '' or NULL.
      - name: state
        data_type: varchar
        description: value, filled, not_this_visit, never_recorded, missing_code, hidden_by_logic or form_not_started.
      - name: form
        data_type: varchar
        description: The form's name. NULL in a study table.

  - name: data_dictionary
    description: One row per variable.
    data_tests:
      - unique_key: {arguments: {columns: [lower(name)]}}
    config: {contract: {enforced: true}}
    columns:
      - name: name
        data_type: varchar
        description: The variable's column in `visits` or `adverse_events`.
      - name: original_name
        data_type: varchar
        description: Its title in a study table, or its name in a raw REDCap export.
      - name: position
        data_type: bigint
        description: Its place in the export.
      - name: label
        data_type: varchar
        description: Its label, without numbering, HTML or piping.
      - name: domain
        data_type: varchar
        description: One of a study table's seven domains.
      - name: form
        data_type: varchar
        description: Its REDCap form.
      - name: category
        data_type: varchar
        description: time_invariant, time_varying or adverse_event.
      - name: data_type
        data_type: varchar
        description: numeric, date, datetime, time, binary, categorical, checkbox or text.
      - name: typed_column
        data_type: varchar
        description: The column that holds its typed value. NULL for text.
      - name: instrument
        data_type: varchar
        description: The assessment that it belongs to, or its form's label.
      - name: is_identifier
        data_type: boolean
        description: Whether its values are masked in sheets and in the report.
      - name: choices
        data_type: varchar
        description: Its choices, as `code, label | ...`.
      - name: minimum
        data_type: varchar
        description: The lowest value that raises no query.
      - name: maximum
        data_type: varchar
        description: The highest value that raises no query.
      - name: branching_logic
        data_type: varchar
        description: The logic that shows it.
      - name: calculation
        data_type: varchar
        description: The logic that fills it.
      - name: is_required
        data_type: boolean
        description: Whether a blank raises a query.
      - name: bool_column
        data_type: varchar
        description: The column that holds it as true or false.
      - name: table_name
        data_type: varchar
        description: The table that holds it.
      - name: field
        data_type: varchar
        description: Its REDCap field, which the boxes of a checkbox share.
      - name: field_type
        data_type: varchar
        description: Its REDCap field type.
      - name: validation
        data_type: varchar
        description: Its REDCap validation.
      - name: section
        data_type: varchar
        description: The section of the study table that it stands in.
      - name: description
        data_type: varchar
        description: The dictionary's description or field note.
      - name: original_label
        data_type: varchar
        description: Its label as the dictionary or the export wrote it.

  - name: form_tables
    description: One row per table in the schema `forms`. Each is a model of its own, named forms__<table>.
    config: {contract: {enforced: true}}
    columns:
      - name: table_name
        data_type: varchar
        description: The table's name in the schema `forms`.
        data_tests: [unique, not_null]
      - name: form
        data_type: varchar
        description: The form that it comes from.
      - name: form_label
        data_type: varchar
        description: The form's label.
      - name: is_group
        data_type: boolean
        description: Whether it holds the repetitions of a repeating group.
      - name: n_rows
        data_type: bigint
        description: Its number of rows.

  - name: issues
    description: One row per problem in today's data.
    config: {contract: {enforced: true}}
    columns:
      - name: issue_id
        data_type: varchar
        description: A hash of record, event, form, instance, field and check. It is the same in every run.
        data_tests: [unique, not_null]
      - name: record_id
        data_type: varchar
        description: The patient's id. NULL for a row without one.
      - name: site
        data_type: varchar
        description: The data access group, or a study table's site column.
      - name: event
        data_type: varchar
        description: The unique event name, or a study table's visit number. NULL in a classic project.
      - name: event_label
        data_type: varchar
        description: The event as staff know it.
      - name: form
        data_type: varchar
        description: The form's name. NULL in a study table.
      - name: form_label
        data_type: varchar
        description: The form's label, or the section of a study table.
      - name: instance
        data_type: integer
        description: The repeat instance. NULL where nothing repeats.
      - name: field
        data_type: varchar
        description: The field. NULL where the problem is a whole form or row.
      - name: value
        data_type: varchar
        description: The value as entered, or the values that a rule read.
      - name: check_id
        data_type: varchar
        description: The check, rule:<id>, or manual for a query of the coordinator's own.
      - name: message
        data_type: varchar
        description: What the site is asked.
      - name: status
        data_type: varchar
        description: new, repeated or reopened, which are open; held, withdrawn, confirmed or unfixable, which are not sent.

  - name: notices
    description: One row per thing assumed, skipped or not understood. No message holds an id or a value.
    data_tests:
      - unique_key: {arguments: {columns: [kind, subject, message]}}
    config: {contract: {enforced: true}}
    columns:
      - name: kind
        data_type: varchar
        description: What sort of notice it is.
      - name: subject
        data_type: varchar
        description: The file, column, field, form or rule that it is about.
      - name: message
        data_type: varchar
        description: What happened, and what would change it.

  - name: query_history
    description: One row per query ever sent, with its age and outcome. An undone round does not count.
    config: {contract: {enforced: true}}
    columns:
      - name: query_id
        data_type: varchar
        description: <record>_<date>_<n>, or the id that another tool gave. Never reused.
        data_tests: [unique, not_null]
      - name: issue_id
        data_type: varchar
        description: The issue that it asks about.
      - name: record_id
        data_type: varchar
        description: The patient's id. NULL for a row without one.
      - name: site
        data_type: varchar
        description: The data access group, or a study table's site column.
      - name: event
        data_type: varchar
        description: The unique event name, or a study table's visit number. NULL in a classic project.
      - name: event_label
        data_type: varchar
        description: The event as staff know it.
      - name: form
        data_type: varchar
        description: The form's name. NULL in a study table.
      - name: form_label
        data_type: varchar
        description: The form's label, or the section of a study table.
      - name: instance
        data_type: integer
        description: The repeat instance. NULL where nothing repeats.
      - name: field
        data_type: varchar
        description: The field. NULL where the problem is a whole form or row.
      - name: check_id
        data_type: varchar
        description: The check, or rule:<id>.
      - name: message
        data_type: varchar
        description: The message when it was first sent.
      - name: first_round
        data_type: integer
        description: The first round that held it. NULL if only another tool has sent it.
      - name: last_round
        data_type: integer
        description: The last round that held it.
      - name: first_sent_on
        data_type: date
        description: The day it was first sent.
      - name: last_sent_on
        data_type: date
        description: The day it was last sent.
      - name: outcome
        data_type: varchar
        description: >-
          open, held, resolved, confirmed, unfixable, withdrawn, or not_checked where the last run lacked its record,
          form or check.
      - name: closed_on
        data_type: date
        description: The day of the run that found it resolved or received its answer, or the day it was withdrawn.
      - name: age_days
        data_type: bigint
        description: Days from first sending until it closed, or until the last run or round.
      - name: corrected
        data_type: integer
        description: >-
          The site's last answer: 0 no, 1 yes, 2 value confirmed correct.
      - name: site_note
        data_type: varchar
        description: The site's comment.
      - name: cc_conclusion
        data_type: integer
        description: >-
          The coordinating centre's last conclusion: 1 unfixable, 2 not closed, 3 programming corrected.
      - name: cc_note
        data_type: varchar
        description: The coordinating centre's note.

  - name: query_rounds
    description: >-
      One row per round, site and form: an account in which n_open_before + n_new + n_reopened - n_closed = n_open.
    data_tests:
      - unique_key: {arguments: {columns: [round, site, form, form_label]}}
    config: {contract: {enforced: true}}
    columns:
      - name: round
        data_type: integer
        description: The round's number, from 1.
      - name: sent_on
        data_type: date
        description: The round's day.
      - name: site
        data_type: varchar
        description: The data access group, or a study table's site column.
      - name: form
        data_type: varchar
        description: The form's name. NULL in a study table.
      - name: form_label
        data_type: varchar
        description: The form's label, or the section of a study table.
      - name: n_open
        data_type: bigint
        description: Queries that the round held, and those still open at a site that it did not go to.
      - name: n_new
        data_type: bigint
        description: Those sent for the first time.
      - name: n_reopened
        data_type: bigint
        description: Those that had been closed, held or not checked, and are asked again.
      - name: n_resolved
        data_type: bigint
        description: Queries resolved since the round before.
      - name: median_age_days
        data_type: double
        description: The median age of the open queries on the round's day.
      - name: n_open_before
        data_type: bigint
        description: The open queries of the round before. In the first round, those that another tool had sent.
      - name: n_closed
        data_type: bigint
        description: Those of them that are no longer asked, being resolved, answered, withdrawn, held or not checked.
      - name: n_sent
        data_type: bigint
        description: Queries on the round's sheets.

  - name: visits
    description: >-
      One row per source row: its keys, then each variable in three states, with its typed companions.
