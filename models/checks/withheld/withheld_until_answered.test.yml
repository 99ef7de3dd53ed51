version: 2

unit_tests:
  - name: a_hidden_value_waits_for_the_blank_that_hides_it
    description: >-
      Each patient has `packs` filled in and `smokes` blank. The query on B's blank was closed as unfixable, and C has
      been asked about `packs` already.
    model: withheld_until_answered
    given:
      - input: ref('stg_settings__checks')
        format: sql
        fixture: every_check_on
      - input: ref('check_results')
        format: sql
        rows: |
          select range as row_id, 'habits' as form, 'smokes' as field, 'missing_value' as check_id, 'blank' as is_about,
              true as is_asked_for, null as record_id, null as event
          from range(1, 4)
      - input: ref('finding_cells')
        format: sql
        rows: |
          select range as row_id, 'habits' as form, 'packs' as field, 'hidden_value' as check_id, range as cell_row_id,
              'smokes' as cell_field, false as is_own
          from range(1, 4)
      - input: ref('int_row_forms')
        rows:
          - {row_id: 1, record_id: A, event: "", form: ""}
          - {row_id: 2, record_id: B, event: "", form: ""}
          - {row_id: 3, record_id: C, event: "", form: ""}
      - input: ref('stg_history__queries')
        rows:
          - {query_id: q1, issue_id: i1, record_id: B, field: smokes, check_id: missing_value}
          - {query_id: q2, issue_id: i2, record_id: C, field: packs, check_id: hidden_value}
      - input: ref('stg_history__answers')
        rows: [{query_id: q1, cc_conclusion: 1}]
      - {input: "ref('withheld_as_unknown')", rows: []}
      - {input: "ref('withheld_as_consequence')", rows: []}
      - {input: "ref('stg_history__decisions')", rows: []}
      - {input: "ref('int_fields')", rows: []}
    expect:
      rows: [{row_id: 1, field: packs, cause: missing_value}]
