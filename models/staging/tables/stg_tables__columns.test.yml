version: 2

unit_tests:
  - name: an_empty_heading_opens_a_section_and_is_no_variable
    description: Column 4 is an empty question, and column 5 a heading that holds values.
    model: stg_tables__columns
    overrides:
      macros:
        query_rows: []
    given:
      - {input: "source('raw', 'study')", rows: [{source: audit}]}
      - {input: "ref('domain_patterns')", rows: []}
      - {input: "ref('stg_cells')", rows: [{column_id: 1}, {column_id: 3}, {column_id: 5}, {column_id: 6}]}
      - input: source('raw', 'columns')
        format: csv
        rows: |
          column_id,title,latin_title,role
          1,Client ID,Client ID,record
          2,Safety FINAL,Safety FINAL,
          3,1. Headache - 9,1. Headache - 9,
          4,2. Rash - 10,2. Rash - 10,
          5,Blood form,Blood form,
          6,1. Créatinine - 11,1. Creatinine - 11,
    expect:
      format: csv
      rows: |
        label,base_name,section,is_marker
        Client ID,client_id,,false
        Safety FINAL,safety_final,Safety,true
        Headache,headache,Safety,false
        Rash,rash,Safety,false
        Blood form,blood_form,Blood form,false
        Créatinine,creatinine,Blood form,false
