version: 2

unit_tests:
  - name: an_export_that_was_seen_before_and_lacks_a_tenth_of_the_records_is_doubted
    model: ntc_export_doubts
    given:
      - input: ref('int_export_profile')
        rows: [{as_of: "2026-03-15", digest: january, n_records: 27, n_rows: 27, titles: "[age]"}]
      - input: ref('stg_earlier_exports')
        format: csv
        rows: |
          position,as_of,digest,n_records,n_rows,titles,is_same_kind_of_export
          1,2026-01-15,january,27,27,[age],true
          2,2026-02-15,february,30,30,[age],true
      - {input: "ref('int_added_or_removed')", rows: []}
      - {input: "ref('stg_cut')", rows: []}
    expect:
      rows:
        - {kind: export_looks_older}
        - {kind: records_lost}
