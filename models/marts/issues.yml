version: 2

models:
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
