-- One row per dated follow-up visit that has a window: whether it took place after the window closed.
{{ config(materialized='portable_view') }}

with visits as (
    select
        patient_id,
        event,
        arg_min(site, visit_order) as site,
        arg_min(row_id, visit_order) as row_id,
        arg_min(visit_date, visit_order) as visit_date
    from {{ ref('int_rows') }}
    where visit_date is not null
    group by patient_id, event
)

select
    visits.site,
    visits.patient_id,
    visits.row_id,
    visits.visit_date - schedule.planned_date - events.days_after as days_late,
    cast(days_late > 0 as integer) as numerator,
    1 as denominator
from visits
inner join {{ ref('int_events') }} as events on visits.event = events.event
inner join {{ ref('int_schedule') }} as schedule
    on visits.patient_id = schedule.patient_id and visits.event = schedule.event
where events.day > 0 and events.days_after is not null and schedule.planned_date is not null
