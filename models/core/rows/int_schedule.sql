-- One row per record and event of its arm: when the visit is planned, and whether it is expected.
with study as (
    select as_of from {{ ref('stg_study') }}
),

events as (
    select * from {{ ref('int_events') }}
),

study_rows as (
    select * from {{ ref('int_rows') }}
    where record_id is not null
),

milestones as (
    select
        study_rows.patient_id,
        variables.is_start,
        variables.is_exit,
        study_rows.visit_order,
        try_cast(readings.typed_text as date) as happened_on
    from {{ ref('int_cells') }} as cells
    inner join {{ ref('stg_variables') }} as variables on cells.variable_id = variables.variable_id
    inner join {{ ref('int_readings') }} as readings
        on cells.variable_id = readings.variable_id and cells.value = readings.value
    inner join study_rows on cells.row_id = study_rows.row_id
    where variables.is_start or variables.is_exit
),

patients as (
    select
        patient_id,
        arg_min(happened_on, visit_order) filter (is_start) as start_date,
        min(happened_on) filter (is_exit) as exit_date,
        -- The patient left, but the date is unreadable or a missing-data code.
        bool_or(is_exit and happened_on is null) as has_undated_exit
    from milestones
    group by patient_id
),

arms as (
    select
        study_rows.patient_id,
        study_rows.record_id,
        events.arm,
        arg_max(study_rows.site, study_rows.visit_order) as site
    from study_rows
    inner join events on study_rows.event = events.event
    group by all
),

attended as (
    select patient_id, event, bool_or(repeat_instrument is null) as has_main_row
    from study_rows
    group by patient_id, event
),

-- Where dates are the visits, one patient's day is no visit of the others.
planned as (
    select arms.*, events.event
    from arms
    inner join events on arms.arm = events.arm
    where events.is_date is not true
    union all
    select arms.*, attended.event
    from arms
    inner join attended on arms.patient_id = attended.patient_id
    inner join events on attended.event = events.event
    where events.is_date
)

select
    planned.patient_id,
    planned.record_id,
    planned.site,
    events.event,
    events.is_always_expected,
    patients.start_date,
    patients.start_date + events.day as planned_date,
    coalesce(patients.exit_date < planned_date, false) as has_left_before,
    coalesce(attended.has_main_row, false) as has_main_row,
    attended.event is not null
    or events.is_always_expected
    or coalesce(
        planned_date + coalesce(events.days_after, 0) < study.as_of
        and not has_left_before and not patients.has_undated_exit,
        false
    ) as is_expected
from planned
inner join events on planned.event = events.event
cross join study
left join patients on planned.patient_id = patients.patient_id
left join attended on planned.patient_id = attended.patient_id and events.event = attended.event
