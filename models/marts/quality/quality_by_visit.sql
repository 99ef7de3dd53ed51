-- One row per visit or event: who came, and how complete each instrument is there.
with events as (
    select
        event,
        label,
        arm,
        arm_label,
        position,
        is_visit
    from {{ ref('int_quality_events') }}
),

attended as (
    select distinct
        patient_id,
        event
    from {{ ref('int_rows') }}
),

patient_visits as (
    select
        schedule.event,
        case
            when attended.event is not null then 'attended'
            when schedule.is_expected then 'missed'
            when schedule.has_left_before then 'left'
            else 'not_due'
        end as outcome
    from {{ ref('int_schedule') }} as schedule
    left join attended on schedule.patient_id = attended.patient_id and schedule.event = attended.event
),

retention as (
    select
        events.event,
        count(patient_visits.outcome) as n_patients,
        count(*) filter (patient_visits.outcome = 'attended') as n_attended,
        count(*) filter (patient_visits.outcome = 'missed') as n_missed,
        count(*) filter (patient_visits.outcome = 'left') as n_left,
        count(*) filter (patient_visits.outcome = 'not_due') as n_not_due
    from events
    left join patient_visits on events.event = patient_visits.event
    group by events.event
),

instrument_visits as (
    select
        event,
        instrument_id,
        cast(sum(n_asked) as bigint) as n_asked,
        cast(sum(n_answered) as bigint) as n_answered
    from {{ ref('int_quality_rows') }}
    group by event, instrument_id
),

completeness as (
    select
        cells.event,
        100 * sum(cells.n_answered) / sum(cells.n_asked) as pct_complete,
        list({
            'instrument_id': cells.instrument_id,
            'instrument': variables.instrument,
            'n_asked': cells.n_asked,
            'n_answered': cells.n_answered,
            'pct_complete': 100 * cells.n_answered / cells.n_asked
        } order by cells.instrument_id) as instruments
    from instrument_visits as cells
    inner join {{ ref('quality_by_variable') }} as variables on cells.instrument_id = variables.variable_id
    group by cells.event
)

select
    nullif(events.event, '') as event,
    events.label as event_label,
    events.position,
    events.arm,
    events.arm_label,
    retention.n_patients,
    retention.n_attended,
    retention.n_missed,
    retention.n_left,
    retention.n_not_due,
    100 * retention.n_attended / nullif(retention.n_patients, 0) as pct_attended,
    completeness.pct_complete,
    coalesce(completeness.instruments, []) as instruments,
    events.is_visit
from events
inner join retention on events.event = retention.event
left join completeness on events.event = completeness.event
order by events.position
