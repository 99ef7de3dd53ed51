version: 2

unit_tests:
  - name: one_site_in_another_unit_does_not_move_the_typical_site
    description: Variable 2 is a series of numbers that each site has to itself.
    model: sig_fields
    given:
      - input: ref('int_variables')
        rows:
          - {variable_id: 1, field: weight}
          - {variable_id: 2, field: kit}
      - input: ref('sig_values')
        format: sql
        rows: |
          select variable_id, cast(site as varchar) as site,
              cast(if(variable_id = 1, [70, 71, 154][site], 1000 * site) + step as double) as first_value
          from range(1, 3) as variables (variable_id), range(1, 4) as sites (site), unnest([-5, 0, 5]) as steps (step)
    expect:
      format: csv
      rows: |
        field,site,site_median,typical_median
        weight,1,70,71
        weight,2,71,71
        weight,3,154,71
