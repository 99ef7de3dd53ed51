version: 2

unit_tests:
  - name: one_mistyped_value_counts_for_two_interquartile_ranges
    model: sig_low_variation
    given:
      - input: ref('sig_fields')
        rows: [{variable_id: 1, site: north, is_spread_out: true, n_patients: 3, site_median: 70, typical_iqr: 10}]
      - input: ref('sig_values')
        format: csv
        rows: |
          variable_id,site,first_value
          1,north,68
          1,north,70
          1,north,700
    expect:
      rows: [{site: north, numerator: 11}]
