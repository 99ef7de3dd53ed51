version: 2

unit_tests:
  - name: what_the_export_does_not_show_is_not_missing
    description: >-
      Export rights emptied `surname`, and `contact` has no other required field. Row -1 is an overdue visit, and the
      export lacks the field that says whether its patient has left.
    model: withheld_as_unknown
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true, exit_fields: "[left_on]"}]
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,form,field,check_id
          1,entry,surname,missing_value
          1,entry,age,missing_value
          1,contact,,missing_form
          -1,entry,,missing_form
      - input: ref('int_fields')
        format: csv
        rows: |
          field,form,is_required,is_unshown
          surname,entry,true,true
          age,entry,true,false
          phone,contact,true,true
      - input: ref('int_row_forms')
        rows: [{row_id: -1, event: week_4, form: ""}]
      - input: ref('int_events')
        rows: [{event: week_4, is_defined: true, is_always_expected: false}]
      - {input: "ref('finding_cells')", rows: []}
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('stg_forms')", rows: []}
      - {input: "ref('int_cells')", rows: []}
      - {input: "ref('int_variables')", rows: []}
      - {input: "ref('int_source_rows')", rows: []}
      - {input: "ref('stg_columns')", rows: []}
    expect:
      format: csv
      rows: |
        row_id,form,reason
        1,entry,field_not_shown
        1,contact,form_not_shown
        -1,entry,exit_not_in_export

  - name: a_row_shows_only_the_fields_of_the_files_that_hold_it
    description: Row 1 is in both files, and row 2 is not in the file that has `age`.
    model: withheld_as_unknown
    given:
      - input: ref('stg_study')
        rows: [{has_forms: true, exit_fields: "[]"}]
      - input: ref('finding_cells')
        rows:
          - {row_id: 1, form: entry, field: age, check_id: missing_value, cell_row_id: 1, cell_field: age}
          - {row_id: 2, form: entry, field: age, check_id: missing_value, cell_row_id: 2, cell_field: age}
      - input: ref('int_source_rows')
        format: csv
        rows: |
          row_id,file_id,layout_id
          1,1,1
          1,2,2
          2,2,2
      - input: ref('stg_columns')
        rows:
          - {file_id: 1, form: entry, field: age}
          - {file_id: 2, form: labs, field: crp}
      - {input: "ref('check_results')", rows: []}
      - {input: "ref('int_fields')", rows: []}
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('stg_forms')", rows: []}
      - {input: "ref('int_cells')", rows: []}
      - {input: "ref('int_variables')", rows: []}
      - {input: "ref('int_row_forms')", rows: []}
      - {input: "ref('int_events')", rows: []}
    expect:
      rows: [{row_id: 2, reason: row_not_in_file}]
