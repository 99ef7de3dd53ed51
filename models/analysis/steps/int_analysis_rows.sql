-- One row per row of each analysis table, with its keys and the columns that studymart adds.
with study_rows as (
    select * from {{ ref('int_rows') }}
),

events as (
    select * from {{ ref('int_events') }}
),

study as (
    select has_start from {{ ref('stg_study') }}
),

stated_starts as (
    select patient_id, min(start_date) as start_date from {{ ref('int_schedule') }}
    group by patient_id
),

table_rows as (
    select
        sources.table_name,
        sources.row_position,
        sources.patient_id,
        study_rows.record_id,
        sources.event,
        sources.instance,
        sources.form,
        study_rows.visit_date
    from {{ ref('int_analysis_source_rows') }} as sources
    inner join study_rows on sources.row_id = study_rows.row_id
    where sources.is_kept and sources.piece = 0
),

first_visits as (
    select patient_id, arg_min_null(visit_date, row_position) as visit_date from table_rows
    where table_name = 'visits'
    group by patient_id
),

-- A patient who moved has the latest site and arm.
patients as (
    select
        study_rows.patient_id,
        arg_max(study_rows.site, study_rows.visit_order) as site,
        arg_max(events.arm, study_rows.visit_order) filter (events.is_defined and events.event != '') as arm
    from study_rows
    inner join events on study_rows.event = events.event
    group by study_rows.patient_id
),

arm_names as (
    select arm, coalesce(min(nullif(arm_label, '')), 'Arm ' || arm) as name from events
    group by arm
),

arms as (
    select arm, if(count(*) over (partition by name) > 1, name || ' (' || arm || ')', name) as label from arm_names
)

select
    table_rows.table_name,
    table_rows.row_position,
    table_rows.patient_id,
    table_rows.record_id,
    nullif(table_rows.event, '') as event,
    events.label as event_label,
    table_rows.instance,
    table_rows.form,
    patients.site,
    patients.arm as arm_number,
    arms.label as arm,
    if(study.has_start, stated_starts.start_date, first_visits.visit_date) as start_date,
    row_number() over (
        partition by table_rows.table_name, table_rows.patient_id order by table_rows.row_position
    ) as visit_order,
    table_rows.visit_date - if(study.has_start, stated_starts.start_date, first_visits.visit_date) as visit_day
from table_rows
cross join study
inner join patients on table_rows.patient_id = patients.patient_id
left join events on table_rows.event = events.event
left join arms on patients.arm = arms.arm
left join stated_starts on table_rows.patient_id = stated_starts.patient_id
left join first_visits on table_rows.patient_id = first_visits.patient_id
