version: 2

unit_tests:
  - name: a_field_is_required_where_it_is_shown_on_a_form_that_is_due
    description: Logic shows `packs` on row 1 only. Nobody is asked to start the adverse-event form.
    model: int_required_fields
    given:
      - input: ref('int_fields')
        format: csv
        rows: |
          field,form,has_logic,is_required
          smokes,habits,false,true
          packs,habits,true,true
          note,habits,false,false
          term,harm,false,true
      - input: ref('stg_forms')
        rows: [{form: harm, is_adverse_event: true}]
      - input: ref('int_logic')
        format: csv
        rows: |
          row_id,purpose,subject,result
          1,branching,packs,true
          2,branching,packs,false
          3,form_display,habits,false
      - input: ref('int_row_forms')
        format: csv
        rows: |
          row_id,record_id,form,is_started
          1,A,habits,true
          1,A,harm,false
          2,B,habits,false
          3,C,habits,false
      - {input: "ref('int_rows')", rows: []}
      - {input: "ref('int_variables')", rows: []}
      - {input: "ref('int_cells')", rows: []}
    expect:
      format: csv
      rows: |
        row_id,field,is_started
        1,smokes,true
        1,packs,true
        2,smokes,false
