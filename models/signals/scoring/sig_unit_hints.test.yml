version: 2

unit_tests:
  - name: a_known_factor_names_the_unit
    model: sig_unit_hints
    given:
      - input: ref('sig_scores')
        format: csv
        rows: |
          site,signal,field,value,usual,flag
          north,other_unit,weight,154,70,red
          north,other_unit,age,66,30,red
          south,other_unit,weight,71,70,none
      - input: ref('int_fields')
        rows:
          - {field: weight}
          - {field: age}
    expect:
      rows:
        - {field: weight, unit: pounds, is_beyond_case_mix: true}
        - {field: age, unit: null, is_beyond_case_mix: false}
