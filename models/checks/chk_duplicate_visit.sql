-- One row per key that several rows share. Visit numbers compare as numbers, so 1 and 01 are one visit.
with study_rows as (
    select
        study_rows.*,
        coalesce(cast(events.number as varchar), events.event) as visit,
        not events.is_defined and bool_and(study_rows.event = '') over () as has_no_visits
    from {{ ref('int_rows') }} as study_rows
    inner join {{ ref('int_events') }} as events on study_rows.event = events.event
    where study_rows.record_id is not null
)

select
    arg_min(row_id, visit_order) as row_id,
    coalesce(repeat_instrument, '') as form,
    count(*) || ' rows' as value,
    if(bool_or(has_no_visits), 'duplicate_patient', null) as message_id,
    'duplicate_visit' as check_id
from study_rows
group by patient_id, visit, repeat_instrument, instance
having count(*) > 1
