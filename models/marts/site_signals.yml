version: 2

models:
  - name: site_signals
    description: >-
      One row per site, signal and field: how the site compares with the others. A signal is a reason for the
      coordinator to call, and is never sent as a query. It is empty with fewer than three sites.
    config: {contract: {enforced: true}}
    data_tests:
      - unique_key: {arguments: {columns: [site, signal, field]}}
    columns:
      - {name: site, data_type: varchar, description: "The site, as in `issues`."}
      - name: signal
        data_type: varchar
        description: >-
          A rate (missing_values, queries, adverse_events, dropout, late_visits, missed_visits) or a pattern
          (last_digits, low_variation, other_unit, copied_forms).
      - {name: field, data_type: varchar, description: "The measured field, or NULL for a signal of the whole site."}
      - name: numerator
        data_type: double
        description: What was counted. For low_variation it is the site's spread, and for other_unit its median.
      - name: denominator
        data_type: double
        description: What it was counted among. For low_variation and other_unit it is the other sites' figure.
      - name: score
        data_type: double
        description: >-
          How far the site is above (+) or below (-) the others, in standard deviations. NULL with too little data.
      - name: flag
        data_type: varchar
        description: none, amber or red.
        data_tests:
          - accepted_values: {arguments: {values: [none, amber, red]}}
      - {name: message, data_type: varchar, description: "What was seen against the other sites, and what to ask."}
