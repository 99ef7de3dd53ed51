-- One row per record or visit that only one side has.
with all_rows as (
    select * from {{ ref('int_change_rows') }}
),

records as (
    select record_id, min(site) as site, any_value(is_old) as is_old, list(row_id) as row_ids
    from all_rows
    where record_id is not null
    group by record_id
    having count(distinct sign(row_id)) = 1
    union all
    -- A row without an id is a patient of its own, known only by what it holds.
    select record_id, site, is_old, [row_id] as row_ids
    from all_rows
    where record_id is null and not has_twin
),

visits as (
    select
        all_rows.record_id,
        min(all_rows.site) as site,
        min(all_rows.event) as event,
        min(all_rows.visit_instance) as instance,
        any_value(all_rows.is_old) as is_old,
        list(all_rows.row_id) as row_ids
    from all_rows
    anti join records on all_rows.record_id = records.record_id
    where all_rows.is_started and all_rows.record_id is not null and all_rows.event is not null
    group by all_rows.record_id, all_rows.visit
    having count(distinct all_rows.is_old) = 1
        -- A visit is not gone just because none of its forms is exported.
        and bool_or(all_rows.is_compared)
        -- A patient's first adverse event is better told as a form, like those after it.
        and not (count(*) = 1 and count(all_rows.repeating_form) = 1)
)

select *, if(is_old, 'record_removed', 'record_added') as kind from records
union all by name
select *, if(is_old, 'visit_removed', 'visit_added') as kind from visits
