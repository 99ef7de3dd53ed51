version: 2

unit_tests:
  - name: a_missing_form_is_one_issue
    model: chk_missing_form
    given:
      - input: ref('int_required_fields')
        format: csv
        rows: |
          row_id,form,field,is_started
          1,lab,a,false
          1,lab,b,false
          2,lab,a,true
    expect:
      rows: [{row_id: 1, form: lab}]
