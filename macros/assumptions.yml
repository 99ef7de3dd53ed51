version: 2

macros:
  - name: is_pattern
    description: >-
      Whether too many patients break an assumption for it to be their fault: all of at least two, a fifth and at least
      three, or a tenth and at least ten.
    arguments:
      - {name: n, type: string, description: The number of patients who break it.}
      - {name: of, type: string, description: The number of patients who could.}

  - name: is_missing_marker
    description: Whether a text is a lettered missing value of SAS or Stata, or Castor's mark for a missing text.
    arguments:
      - {name: text, type: string, description: A text expression.}
