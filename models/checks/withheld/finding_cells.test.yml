version: 2

unit_tests:
  - name: a_finding_rests_on_its_own_cell_and_on_what_its_logic_reads
    description: A rule rests only on what it reads, here a field of an earlier row.
    model: finding_cells
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('check_results')
        format: csv
        rows: |
          row_id,form,field,check_id,check_name
          2,habits,packs,missing_value,missing_value
          2,habits,packs,rule:quit,rule
          2,habits,packs,invalid_value,invalid_value
      - input: ref('stg_logic__uses')
        rows:
          - {expression_id: 1, purpose: branching, subject: packs}
          - {expression_id: 2, purpose: rule, subject: quit}
      - input: ref('stg_logic__expressions')
        rows:
          - {expression_id: 1, block_id: 1, input_ids: "[1]"}
          - {expression_id: 2, block_id: 1, input_ids: "[2]"}
      - input: ref('stg_logic__inputs')
        rows:
          - {block_id: 1, input_id: 1, name: smokes, event_choice: "", instance_choice: ""}
          - {block_id: 1, input_id: 2, name: smokes, event_choice: baseline, instance_choice: ""}
      - input: ref('int_variables')
        rows: [{name: smokes, form: habits, field: smokes}]
      - input: ref('int_logic_source_rows')
        rows:
          - {row_id: 2, form: habits, target_form: habits, event_choice: "", instance_choice: "", source_row_id: 2}
          - {row_id: 2, form: habits, target_form: habits, event_choice: baseline, instance_choice: "",
             source_row_id: 1}
    expect:
      format: csv
      rows: |
        check_id,cell_row_id,cell_field,is_own
        missing_value,2,packs,true
        missing_value,2,smokes,false
        rule:quit,1,smokes,false
