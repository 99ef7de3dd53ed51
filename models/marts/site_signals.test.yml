version: 2

unit_tests:
  - name: another_unit_explains_a_sites_last_digits
    model: site_signals
    given:
      - input: ref('sig_scores')
        rows:
          - {site: north, signal: other_unit, field: weight, score: 9, flag: red, amount_of_data: 40}
          - {site: north, signal: last_digits, field: weight, score: 5, flag: red, amount_of_data: 40}
      - input: ref('sig_settings')
        rows:
          - {signal: other_unit, min_data: 5}
          - {signal: last_digits, min_data: 30}
      - input: ref('int_fields')
        rows: [{field: weight, label: Weight}]
      - input: ref('sig_unit_hints')
        rows:
          - {site: north, field: weight, is_lower: false, unit: pounds, times: "2.2046", is_beyond_case_mix: true}
      - {input: "ref('sig_patients')", rows: []}
      - {input: "ref('sig_usual_fields')", rows: []}
      - {input: "ref('findings')", rows: []}
    expect:
      format: csv
      rows: |
        signal,flag,message
        other_unit,red,Weight is about 2.2 times higher than elsewhere; is it in pounds?
        last_digits,none,"Weight may be in another unit here, so it has no score for this."
