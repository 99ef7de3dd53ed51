version: 2

unit_tests:
  - name: a_variable_is_followed_by_its_title_its_name_or_its_label
    model: int_change_variables
    given:
      - input: ref('stg_study')
        rows: [{has_forms: false}]
      - input: ref('stg_cut')
        rows: [{is_same_kind_of_export: true}]
      - input: ref('stg_cut__variables')
        format: csv
        rows: |
          name,title,label
          pain_v1,Pain,Pain
          weight,Weight,Weight
          ht,ht,Height
          gone,gone,Gone
      - input: ref('int_cut_variables')
        format: csv
        rows: |
          variable_id,name,title,label
          1,pain_v2,Pain,Pain
          2,weight,Weight (kg),Weight (kg)
          3,height,height,Height
          4,fresh,fresh,Fresh
      - {input: "ref('int_variables')", rows: []}
    expect:
      format: csv
      rows: |
        old_name,new_name,is_renamed,is_compared
        pain_v1,pain_v2,false,true
        weight,weight,false,true
        ht,height,true,true
        gone,,false,false
        ,fresh,false,false
