-- One row per event, in the study's order. A study table's events are its visit numbers, names or dates.
with listed as (
    select * from {{ ref('stg_events') }}
),

study as (
    select defines_events from {{ ref('stg_study') }}
),

unlisted as (
    select distinct source_rows.event
    from {{ ref('int_source_rows') }} as source_rows
    anti join listed on source_rows.event = listed.event
),

dates as (
    select dates.value as event, epoch(dates.moment) as seconds
    from {{ ref('int_dates') }} as dates
    semi join {{ ref('stg_variables') }} as variables
        on dates.variable_id = variables.variable_id and variables.role = 'event' and variables.holds_dates
),

events as (
    select * from listed
    union all by name
    select * from unlisted
),

-- Named visits go by their sense: Screening, Baseline, Week 12, Month 6, End of study.
words as (
    select
        event,
        -- The number in "Unscheduled 1" is no time, so it says nothing about the units of the others.
        bool_and(regexp_matches(event, '(?i)^\D*$|day|week|month|year|unsch|unplanned|extra')) over () as have_units,
        -- Discharge comes after the visits of the first four weeks, and before the follow-up at 30 days or later.
        case
            when not have_units or regexp_matches(event, '\d') then null
            when regexp_matches(event, '(?i)^post.?op') then 0.5
            when regexp_matches(event, '(?i)^((at|hospital) )?discharge') then 29
        end as usual_day,
        case
            when event = '' then 6
            when regexp_matches(event, '\d') or usual_day is not null then 2
            when regexp_matches(event, '(?i)^screen') then 0
            when regexp_matches(event, '(?i)^(post|after|discharge|end.of.treatment|eot$)') then 3
            when regexp_matches(event, '(?i)^follow') then 4
            when regexp_matches(event, '(?i)^(end|final|last|exit|eos$)') then 5
            else 1
        end as stage,
        coalesce(usual_day, try_cast(regexp_extract(event, '\d+') as double)) * case
            when not have_units or usual_day is not null then 1
            when event ilike '%week%' then 7
            when event ilike '%month%' then 30.4
            when event ilike '%year%' then 365.25
            else 1
        end as amount
    from events
    group by event
)

select
    events.event,
    coalesce(
        events.label,
        if(try_cast(events.event as double) is null, nullif(events.event, ''), 'Visit ' || events.event)
    ) as label,
    coalesce(events.arm, 1) as arm,
    events.arm_label,
    events.event_id,
    events.day,
    events.days_before,
    events.days_after,
    coalesce(events.is_always_expected, false) as is_always_expected,
    coalesce(events.has_listed_forms, false) as has_listed_forms,
    events.is_stated_visit,
    study.defines_events as is_defined,
    dates.seconds is not null as is_date,
    if(is_defined, events.position, coalesce(dates.seconds, try_cast(events.event as double))) as number,
    row_number() over (
        order by
            number,
            events.position,
            words.stage,
            words.amount nulls first,
            events.event
    ) as position
from events
cross join study
inner join words on events.event = words.event
left join dates on events.event = dates.event
