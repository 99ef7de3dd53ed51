version: 2

unit_tests:
  - name: study_yml_turns_a_signal_off_and_sets_its_least_data
    model: sig_settings
    given:
      - input: ref('int_rows')
        format: csv
        rows: |
          record_id,site
          A,north
          B,south
          C,east
      - input: ref('stg_settings__signals')
        rows:
          - {signal: dropout, is_on: false}
          - {signal: missing_values, is_on: true, min_data: 50}
    expect:
      format: csv
      rows: |
        signal,is_on,min_data
        missing_values,true,50
        queries,true,10
        adverse_events,true,30
        dropout,false,5
        late_visits,true,10
        missed_visits,true,10
        last_digits,true,30
        low_variation,true,10
        other_unit,true,5
        copied_forms,true,10
