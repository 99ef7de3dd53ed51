version: 2

unit_tests:
  - name: a_derived_variable_lands_where_all_its_inputs_are
    description: A visit cannot choose among its instances, and two logs have no rows in common.
    model: int_derived_variables
    given:
      - input: ref('stg_settings__derived')
        format: csv
        rows: |
          derived_id,name,row_variables
          1,age_group,[age]
          2,bmi,"[weight, age]"
          3,dose_per_kg,"[dose, weight]"
          4,nowhere,"[dose, grade]"
      - input: ref('int_analysis_members')
        format: csv
        rows: |
          table_name,name,is_repeat
          patients,age,false
          visits,weight,false
          drugs,dose,false
          adverse_events,grade,false
      - {input: "ref('int_variables')", rows: []}
    expect:
      format: csv
      rows: |
        name,table_name
        age_group,patients
        bmi,visits
        dose_per_kg,drugs
