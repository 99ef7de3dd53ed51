version: 2

unit_tests:
  - name: a_patients_identifiers_are_masked_in_what_a_check_says
    description: A value is also masked where the check does not say which field it comes from.
    model: chk_study_sql
    overrides:
      macros:
        study_check_rows: >-
          select 'twice' as rule_id, 'A' as record_id, null as event, null as instance, null as form,
          'Aspirin' as value, unnest(['drug', null]) as field,
          unnest(['AS takes it twice, as planned', 'Listed twice']) as message
    given:
      - input: ref('int_rows')
        rows: [{row_id: 1, record_id: A}]
      - input: ref('int_fields')
        rows:
          - {field: initials, form: entry, is_identifier: true, reveals_identifier: true}
          - {field: drug, form: drugs, is_identifier: false, reveals_identifier: false}
      - input: ref('int_read_cells')
        rows: [{row_id: 1, field: initials, value: AS, is_answer: true}]
    expect:
      rows:
        - {check_id: "rule:twice", form: drugs, masked_value: Aspirin, detail: "(masked) takes it twice, as planned"}
        - {check_id: "rule:twice", form: "", masked_value: "(masked)", detail: Listed twice}
