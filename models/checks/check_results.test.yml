version: 2

unit_tests:
  - name: study_yml_switches_narrows_and_words_a_check
    model: check_results
    overrides:
      macros:
        listed_by_load: ["out_of_range", "invalid_choice", "outlier"]
    given:
      - input: ref('stg_settings__checks')
        format: csv
        rows: |
          check_id,is_on,forms,is_about,stated_wording
          out_of_range,true,[vitals],value,
          invalid_choice,true,,value,Our own words
          outlier,false,,value,
      - input: ref('checks')
        format: csv
        rows: |
          check_id,message_id,is_about,wording
          out_of_range,,value,Outside
          out_of_range,below_limit,,Below {min}
          invalid_choice,exclusive_choice,ticks,Ticked
          outlier,,value,Far out
      - input: ref('chk_out_of_range')
        rows:
          - {row_id: 1, form: vitals, check_id: out_of_range, message_id: below_limit}
          - {row_id: 2, form: labs, check_id: out_of_range}
      - input: ref('chk_invalid_choice')
        rows: [{row_id: 3, form: labs, check_id: invalid_choice, message_id: exclusive_choice}]
      - input: ref('chk_outlier')
        rows: [{row_id: 4, form: labs, check_id: outlier}]
      - {input: "ref('chk_study_sql')", rows: []}
    expect:
      format: csv
      rows: |
        row_id,is_asked_for,is_about,wording
        1,true,value,Below {min}
        2,false,value,Outside
        3,true,ticks,Our own words
        4,false,value,Far out
