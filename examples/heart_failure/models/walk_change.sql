-- One row per patient who walked twice or more: the change in distance from the first walk to the last.
with visits as (
    select * from {{ ref('forms__clinic_visit') }}
),

enrolments as (
    select record_id, min(allocation) as allocation from {{ ref('forms__enrolment') }}
    group by record_id
),

walks as (
    select
        record_id,
        arg_min(walk, visit_date) as first_walk,
        arg_max(walk, visit_date) as last_walk,
        max(visit_date) - min(visit_date) as days_between
    from visits
    where walk is not null and visit_date is not null
    group by record_id
    having count(*) > 1
)

select
    walks.record_id,
    enrolments.allocation,
    walks.first_walk,
    walks.last_walk,
    walks.last_walk - walks.first_walk as walk_change,
    walks.days_between
from walks
left join enrolments on walks.record_id = enrolments.record_id
order by walks.record_id
