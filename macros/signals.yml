version: 2

macros:
  - name: signal_is_on
    description: The SQL literal true if any of these signals is on, or without a list any signal at all.
    arguments:
      - {name: signals, type: "optional[list[string]]"}

  - name: with_strength
    description: >-
      A relation's rows with `strength`, the distance of `value` from `usual` in standard deviations, and `ratio`, which
      for a share is the odds ratio. It reads `family` (rate, share or amount), the two values' `weight` and
      `usual_weight`, and `usual_spread`, the standard deviation between sites on the scale of logs.
    arguments:
      - {name: relation, type: string}

  - name: unit_deviance
    description: The Poisson, binomial or gamma deviance of one unit of data at this value from the column `shared`.
    arguments:
      - {name: value, type: string}

  - name: normal_limit
    description: The score that a standard normal value exceeds with this chance, which is at most a half.
    arguments:
      - {name: chance, type: string}

  - name: plain_number
    description: A number that is not negative as text, with this many significant digits and all its whole ones.
    arguments:
      - {name: number, type: string}
      - {name: digits, type: integer}
