version: 2

unit_tests:
  - name: a_median_is_compared_if_it_is_positive_and_of_three_patients
    model: sig_other_unit
    given:
      - input: ref('sig_fields')
        format: csv
        rows: |
          site,site_median,quartile_ratio,n_patients
          north,154,1.3,3
          south,70,1.3,2
          east,0,1.3,9
    expect:
      rows: [{site: north, value: "154"}]
