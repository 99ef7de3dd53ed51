-- One row per visit that has fallen due: whether the export lacks it. Nothing is due after a patient has left.
{{ config(materialized='portable_view') }}

with attended as (
    select distinct patient_id, event from {{ ref('int_rows') }}
),

planned as (
    select events.event
    from {{ ref('int_events') }} as events
    semi join {{ ref('int_quality_events') }} as visits on events.event = visits.event and visits.is_visit
    where events.day > 0 or events.is_always_expected
)

select
    schedule.site,
    schedule.patient_id,
    schedule.event,
    cast(attended.event is null as integer) as numerator,
    1 as denominator
from {{ ref('int_schedule') }} as schedule
semi join planned on schedule.event = planned.event
left join attended on schedule.patient_id = attended.patient_id and schedule.event = attended.event
where schedule.is_expected
