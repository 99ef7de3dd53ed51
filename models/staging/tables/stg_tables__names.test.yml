version: 2

unit_tests:
  - name: a_name_has_its_domains_prefix_once_and_is_unique
    description: The two study numbers are one variable, and the two pulses are not. The dictionary names column 8.
    model: stg_tables__names
    overrides:
      macros:
        query_rows: [{pattern: ^study_number$}, {pattern: moca}]
    given:
      - input: ref('domains')
        rows: [{domain: identifier, prefix: id}, {domain: cognitive, prefix: cog}, {domain: medical, prefix: med}]
      - {input: "ref('domain_patterns')", rows: [{priority: 10, applies_to: title, pattern: moca, domain: cognitive}]}
      - {input: "ref('name_patterns')", rows: [{trait: fold, pattern: ^study_number$, outcome: study_number}]}
      - {input: "source('raw', 'own_domain_patterns')", rows: []}
      - {input: "source('raw', 'audit_dictionary')", rows: [{dictionary_row: 2, name: kilos}]}
      - {input: "ref('stg_cells')", rows: []}
      - input: ref('stg_tables__columns')
        format: csv
        rows: |
          column_id,title,base_name,role,is_named_as_key,dictionary_row,is_marker
          1,Who,who,record,true,,false
          2,MoCA,moca,,false,,false
          3,cog_recall,cog_recall,,false,,false
          4,Pulse,pulse,,false,,false
          5,Pulse,pulse,,false,,false
          6,Study number,study_number,,false,,false
          7,Study number,study_number,,false,,false
          8,Weight,weight,,false,2,false
          9,Safety FINAL,safety_final,,false,,true
    expect:
      format: csv
      rows: |
        column_id,variable_id,name
        1,1,id_who
        2,2,cog_moca
        3,3,cog_recall
        4,4,med_pulse_v1
        5,5,med_pulse_v2
        6,6,med_study_number
        7,6,med_study_number
        8,8,kilos
