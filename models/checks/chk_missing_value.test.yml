version: 2

unit_tests:
  - name: an_unticked_checkbox_is_missing_but_not_on_a_form_that_is_not_started
    model: chk_missing_value
    given:
      - {input: "ref('stg_study')", rows: [{includes_absent_forms: false}]}
      - input: ref('int_required_fields')
        format: csv
        rows: |
          row_id,field,is_started
          1,box,true
          2,box,true
          3,box,false
      - {input: "ref('int_variables')", rows: [{variable_id: 1, field: box, code: a, is_required: true}]}
      - input: ref('int_cells')
        rows: [{row_id: 1, variable_id: 1, value: "0"}, {row_id: 2, variable_id: 1, value: "1"}]
    expect:
      rows: [{row_id: 1, field: box}]
