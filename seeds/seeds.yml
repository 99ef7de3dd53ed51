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

  - name: messages
    description: The default wordings, each of which says what is wrong and what is expected.
    columns:
      - name: message_id
        description: The check, or one of its cases.
      - name: template
        description: The text, with {label}, {form}, {event}, {min}, {max} and {detail} to fill in.
      - name: earlier_template
        description: The wording of an earlier release, by which answers in a query database are still matched.
