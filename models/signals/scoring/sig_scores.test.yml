version: 2

unit_tests:
  - name: a_site_is_flagged_only_on_enough_data_and_in_the_worrying_direction
    description: The other sites lack one value in twenty.
    model: sig_scores
    given:
      - input: ref('sig_settings')
        format: csv
        rows: |
          signal,family,concern,is_rate,min_data,min_ratio,min_gap,usual_spread
          missing_values,share,high,true,20,1.5,0.02,0.3
      - input: ref('sig_measures')
        format: sql
        rows: |
          select 'missing_values' as signal, '' as field, site, 'share' as family, 20 as n_patients,
              numerator, denominator, numerator / denominator as value, denominator as weight, denominator as exposed,
              0.3 as usual_spread, 1 as usual_clustering
          from (
              values ('high', 400, 1000), ('low', 1, 1000), ('small', 9, 10),
              ('a', 50, 1000), ('b', 45, 1000), ('c', 55, 1000), ('d', 52, 1000)
          ) as sites (site, numerator, denominator)
    expect:
      format: csv
      rows: |
        site,flag
        high,red
        low,none
        small,none
        a,none
        b,none
        c,none
        d,none
