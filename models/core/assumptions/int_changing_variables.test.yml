version: 2

unit_tests:
  - name: a_variable_that_changes_in_most_patients_is_not_time_invariant
    description: >-
      Both patients change their treatment, which is variable 1. In variable 2 only one changes, and the other is
      spelled in two ways. Variable 3 changes too, but study.yml says that it is time-invariant.
    model: int_changing_variables
    given:
      - input: ref('stg_variables')
        format: csv
        rows: |
          variable_id,category,is_invariance_assumed,is_stated_invariant
          1,time_invariant,true,false
          2,time_invariant,true,false
          3,time_invariant,true,true
      - input: ref('int_source_rows')
        format: csv
        rows: |
          row_id,patient_id
          1,1
          2,1
          3,2
          4,2
      - input: ref('int_cells')
        format: csv
        rows: |
          row_id,variable_id,value
          1,1,A
          2,1,B
          3,1,A
          4,1,B
          1,2,Female
          2,2,female
          3,2,Female
          4,2,Male
          1,3,A
          2,3,B
          3,3,A
          4,3,B
      - input: ref('int_values')
        format: csv
        rows: |
          variable_id,value,is_missing_code
          1,A,false
          1,B,false
          2,Female,false
          2,female,false
          2,Male,false
          3,A,false
          3,B,false
      - {input: "ref('int_dates')", rows: []}
    expect:
      rows: [{variable_id: 1, n_changed: 2, n_patients: 2}]
