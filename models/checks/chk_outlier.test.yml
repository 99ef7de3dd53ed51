version: 2

unit_tests:
  - name: an_outlier_is_three_interquartile_ranges_out
    description: >-
      The quartiles of `crp` are 12.75 and 18.25, so its fence is at 34.75. `rare` has too few values to judge by.
    model: chk_outlier
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('int_read_cells')
        format: sql
        rows: |
          select magnitude as row_id, '' as form, field, cast(magnitude as varchar) as value, magnitude,
              'numeric' as data_type
          from (select 'crp' as field, unnest(range(10, 20) || [34, 35]) as magnitude
              union all select 'rare', unnest([1, 2, 3, 4, 900]))
    expect:
      rows: [{field: crp, value: "35"}]
