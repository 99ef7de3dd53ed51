version: 2

unit_tests:
  - name: a_last_digit_is_taken_at_the_usual_decimals
    description: Variable 2 has so narrow a range that its last digit is the measurement.
    model: sig_last_digits
    given:
      - input: ref('sig_fields')
        rows:
          - {variable_id: 1, field: weight, step: "0.1", n_steps: 400, is_spread_out: true}
          - {variable_id: 2, field: temperature, step: "0.1", n_steps: 20, is_spread_out: true}
      - input: ref('sig_values')
        rows:
          - {variable_id: 1, all_values: "[70, 70.5, 70.3]"}
          - {variable_id: 2, all_values: "[36.5]"}
    expect:
      rows: [{field: weight, numerator: 2, denominator: 3}]
