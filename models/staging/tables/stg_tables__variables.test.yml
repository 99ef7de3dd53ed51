version: 2

unit_tests:
  - name: value_labels_are_choices_unless_they_mark_points_of_a_scale
    description: The labels of `pain` mark the ends of its scale. A unit is time-invariant, and so is sex by its name.
    model: stg_tables__variables
    overrides:
      macros:
        query_rows: [{pattern: ^sex$}]
    given:
      - {input: "ref('name_patterns')", rows: [{priority: 10, trait: time_invariant, pattern: ^sex$}]}
      - {input: "source('raw', 'audit_dictionary')", rows: []}
      - input: ref('stg_tables__names')
        format: csv
        rows: |
          column_id,variable_id,name,base_name
          1,1,smoker,smoker
          2,2,v2,v2
          3,3,pain,pain
          4,4,grip_unit,grip_unit
      - input: source('raw', 'declared_columns')
        format: csv
        rows: |
          column_id,label,stored_as
          1,,numeric
          2,Sex,numeric
          3,,numeric
          4,,text
      - input: source('raw', 'declared_values')
        format: csv
        rows: |
          column_id,code,label,is_missing
          1,1,Yes,false
          1,2,No,false
          1,9,Refused,true
          2,1,Male,false
          2,2,Female,false
          3,0,None,false
          3,10,Worst,false
      - input: ref('stg_cells')
        rows: [{column_id: 1, value: "9"}, {column_id: 2, value: "1"}, {column_id: 3, value: "4"}]
    expect:
      format: csv
      rows: |
        name,declared_type,lists_choices,category
        smoker,binary,true,time_varying
        v2,categorical,true,time_invariant
        pain,numeric,false,time_varying
        grip_unit,,false,time_invariant
