-- A report may leave out the repeat columns. Where the set-up says what repeats, its rows get them back.
with report_rows as (
    select * from {{ source('raw', 'report_rows') }}
),

report_repeats as (
    select * from {{ source('raw', 'report_repeats') }}
),

events as (
    select
        file_number,
        event,
        bool_or(form = '') as repeats_as_a_whole,
        list(form order by is_exported desc, position asc) as repeating_forms
    from report_repeats
    group by file_number, event
),

-- An instance holds its own form alone. A row that holds none of the report's fields is left open, as null.
with_forms as (
    select
        report_rows.*,
        coalesce(events.repeats_as_a_whole, false) as repeats_as_a_whole,
        coalesce(events.repeating_forms[1], '') as likeliest_form,
        case
            when report_rows.repeat_instrument is not null then report_rows.repeat_instrument
            when events.repeats_as_a_whole or report_rows.repeat_instance = '' then ''
            when len(report_rows.forms) = 0 then null
            when len(report_rows.forms) = 1 and list_contains(events.repeating_forms, report_rows.forms[1])
                then report_rows.forms[1]
            else ''
        end as shown_form
    from report_rows
    left join events on report_rows.file_number = events.file_number and report_rows.event = events.event
),

-- An open row is an instance if it has a number, or if its visit has had its own row already.
with_instruments as (
    select
        *,
        count(*) filter (coalesce(shown_form, '') = '') over earlier_rows > 0 as follows_visit_row,
        coalesce(shown_form, if(repeat_instance is not null or follows_visit_row, likeliest_form, '')) as instrument
    from with_forms
    window earlier_rows as (
        partition by file_number, record, event order by row_number rows between unbounded preceding and 1 preceding
    )
),

numbered as (
    select
        file_number,
        file_name,
        row_number,
        if(repeat_instrument is null, instrument, null) as restored_instrument,
        case
            when repeat_instance is not null then null
            when instrument = '' and not repeats_as_a_whole then ''
            else cast(row_number() over same_form as varchar)
        end as restored_instance
    from with_instruments
    window same_form as (partition by file_number, record, event, instrument order by row_number)
)

select
    file_number,
    file_name,
    row_number,
    restored_instrument as repeat_instrument,
    restored_instance as repeat_instance
from numbered
where restored_instrument != '' or restored_instance != ''
