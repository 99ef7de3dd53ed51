version: 2

seeds:
  - name: domains
    description: The seven domains of a study table.
    columns:
      - name: domain
        description: The domain.
      - name: prefix
        description: What its variables' names start with.

  - name: domain_patterns
    description: >-
      Patterns that give a study table's columns their domain. `domains` in study.yml adds more, which come first. A
      column that matches none is medical.
    columns:
      - name: priority
        description: The lowest number that matches wins.
      - name: applies_to
        description: title or section, both in snake case.
      - name: pattern
        description: A regular expression.
      - name: domain
        description: The domain that it gives.

  - name: name_patterns
    description: What a cleaned title suggests about a study table's variable that no dictionary describes.
    columns:
      - name: priority
        description: The lowest number that matches wins.
      - name: trait
        description: >-
          fold (repeats are one variable), time_invariant, identifier, always_type, likely_type (where the values do
          not say otherwise), instrument, arm, or exit_mark (it shows that a patient has left).
      - name: pattern
        description: A regular expression for the name without its prefix.
      - name: outcome
        description: >-
          The fold's name, the type, the instrument or the kind of exit mark. A time-invariant variable with
          also_in_visits keeps its column in `analysis.visits`.

  - name: instrument_ranges
    description: >-
      The published score ranges of common instruments, for study tables. Any limit of the study's own comes first.
    columns:
      - name: instrument
        description: The instrument.
      - name: pattern
        description: A regular expression for the name without its prefix.
      - name: minimum
        description: The lowest score.
      - name: maximum
        description: The highest score.
      - name: source
        description: Where the instrument was published.

  - name: validation_types
    description: >-
      REDCap's validation types. One that is not listed is text and is not checked. A number may have fewer decimals
      than its validation asks for, because spreadsheets drop trailing zeros.
    columns:
      - name: validation
        description: The validation's name.
      - name: data_type
        description: The type that it gives.
      - name: pattern
        description: What a valid value must match, besides parsing as its type.
      - name: noun
        description: What a query calls it.

  - name: checks
    description: >-
      What each check is: its default, what it withholds, when it counts as rechecked, and its wording. A check with
      several wordings has a further row for each. Lists of checks are parted by spaces.
    config:
      column_types: {is_on: boolean, can_be_confirmed: boolean}
    data_tests:
      - unique_key: {arguments: {columns: [check_id, message_id]}}
    columns:
      - name: check_id
        description: The check, whose model is chk_<check_id>.
      - name: message_id
        description: Blank on the check's own row. On a further row, the `message_id` by which the model asks for it.
      - name: is_on
        description: Whether the check runs where study.yml does not name it.
      - name: is_about
        description: >-
          `value` if a finding doubts the cell's value, and `blank` if it asks for what is missing. Only a finding about
          a value withholds others. A further row may say something else than its check, as `ticks` does.
        data_tests:
          - accepted_values: {arguments: {values: [value, blank, ticks]}}
      - name: reads
        description: The logic whose inputs a finding rests on, of branching, calculation, minimum, maximum and rule.
      - name: withholds_on_cell
        description: The checks whose findings on the same cell are withheld.
      - name: withholds_readers
        description: >-
          The checks whose findings are withheld where their logic reads the cell. A rule may guard a patient, so
          neither a value out of range nor a stale calculation withholds one.
      - name: delays_readers
        description: The checks whose findings wait for the answer to this query, where their logic reads the cell.
      - name: can_be_confirmed
        description: Whether a site's "Value confirmed correct" closes the query.
      - name: needs
        description: What the run must still have for the query to count as rechecked.
        data_tests:
          - accepted_values:
              arguments:
                values: [rule, required_field, required_form, limits, type, schedule, visit_numbers, derived_variable]
      - name: is_mended_at
        description: >-
          Where a change counts as the answer to the query. `cell` is the cell alone. `inputs` adds what its logic
          reads, and `any_visit` and `any_instance` also add the patient's other visits or instances.
        data_tests:
          - accepted_values: {arguments: {values: [cell, inputs, any_visit, any_instance]}}
      - name: if_visit_is_removed
        description: >-
          Blank if the query never asks for its visit to be removed. Otherwise `changes` lists the removal as the
          answer. With `resolved` the query is resolved too, and with `resolved_if_event_remains` only while other
          patients still have that event.
        data_tests:
          - accepted_values: {arguments: {values: [answered, resolved, resolved_if_event_remains]}}
      - name: wording
        description: What the site is asked, with {label}, {form}, {event}, {min}, {max} and {detail} to fill in.
      - name: earlier_wording
        description: The wording of an earlier release, by which answers in a query database are still matched.
