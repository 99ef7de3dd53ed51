-- Signs that the wrong export was given. They stand until `queries send --accept-export`, or a better export.
with this_export as (
    select * from {{ ref('int_export_profile') }}
),

earlier as (
    select * from {{ ref('stg_earlier_exports') }}
),

last_export as (
    select
        last_export.*,
        'the export of the run of ' || last_export.as_of as its_name
    from (select * from earlier order by position desc limit 1) as last_export
    cross join this_export
    where last_export.digest != this_export.digest
        -- A folder without queries may pass to another study.
        and last_export.is_same_kind_of_export
        and (
            2 * len(list_intersect(last_export.titles, this_export.titles))
            >= least(len(last_export.titles), len(this_export.titles))
        ) is not false
),

-- An export of other patients can be as large as the last, and only a cut knows who they were.
removed as (
    select count(*) as n_records
    from {{ ref('int_added_or_removed') }} as one_sided
    inner join {{ ref('stg_cut') }} as cut on one_sided.kind = 'record_removed' and one_sided.record_id is not null
    semi join last_export on cut.digest = last_export.digest
),

compared as (
    select
        last_export.its_name,
        last_export.n_records,
        last_export.n_rows,
        greatest(last_export.n_records - this_export.n_records, removed.n_records) as n_lost_records,
        last_export.n_rows - this_export.n_rows as n_lost_rows,
        last_export.titles = this_export.titles as has_same_fields,
        -- Dates say nothing if their field is not exported, or if the run is dated before them.
        last_export.recent_dates[3] > this_export.recent_dates[1]
        and list_has_all(this_export.titles, last_export.recent_titles)
        and this_export.as_of >= last_export.recent_dates[1] as ends_earlier,
        -- To go back from an export of some fields to the whole one is no mistake.
        len(last_export.titles) < len(this_export.titles)
        and list_has_all(this_export.titles, last_export.titles) and n_lost_rows <= 0 as follows_a_part,
        (select min(earlier.as_of) from earlier where earlier.digest = this_export.digest) as first_seen_on,
        n_lost_records >= 2 and 10 * n_lost_records >= last_export.n_records
        and (n_lost_records >= 3 or 2 * n_lost_records >= last_export.n_records) as has_lost_records
    from last_export
    cross join this_export
    cross join removed
),

doubts as (
    select
        'export_looks_older' as kind,
        'This export looks older than the last one: ' || case
            when first_seen_on is not null and follows_a_part is not true
                then 'its data is that of the run of ' || first_seen_on || ', and other data has been loaded since.'
            when ends_earlier then 'its dates end earlier than those of ' || its_name || '.'
            when has_same_fields and not has_lost_records and n_lost_rows >= 10 and 10 * n_lost_rows >= n_rows
                then 'it lacks ' || n_lost_rows || ' of the ' || n_rows || ' rows of ' || its_name || '.'
        end as sign
    from compared
    union all
    select
        'records_lost' as kind,
        'This export has lost many records: it lacks ' || n_lost_records || ' of the ' || n_records || ' in '
        || its_name || '. It may be older, filtered or cut short.' as sign
    from compared
    where has_lost_records
)

select
    kind,
    'export' as subject,
    sign || ' Run again with the right export. If this one is right, ''studymart queries send'' needs --accept-export.'
        as message
from doubts
where sign is not null
