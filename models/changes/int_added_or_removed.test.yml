version: 2

unit_tests:
  - name: a_record_or_visit_on_one_side_only_is_one_change
    description: Nothing of A's week 12 is exported any more, and a first adverse event is told as a form.
    model: int_added_or_removed
    given:
      - input: ref('int_change_rows')
        format: csv
        rows: |
          row_id,record_id,event,visit,is_old,is_started,is_compared,repeating_form
          -1,A,start,A start,true,true,true,
          1,A,start,A start,false,true,true,
          2,A,week_4,A week_4,false,true,true,
          -2,A,week_12,A week_12,true,true,false,
          3,A,any_time,A any_time,false,true,true,harm
          -3,B,start,B start,true,true,true,
          -4,B,week_4,B week_4,true,true,true,
    expect:
      rows:
        - {record_id: B, event: null, kind: record_removed}
        - {record_id: A, event: week_4, kind: visit_added}
