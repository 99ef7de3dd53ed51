-- One row per event, and whether it is a visit. REDCap projects also use events as a home for logs, such as "Any time".
{{ config(materialized='portable_view', schema='intermediate', access='protected') }}

with events as (
    select * from {{ ref('int_events') }}
),

adverse_event_forms as (
    select form from {{ ref('stg_forms') }}
    where is_adverse_event
),

contents as (
    select
        event_forms.event,
        bool_and(adverse_event_forms.form is not null) as has_only_adverse_events
    from {{ ref('int_event_forms') }} as event_forms
    left join adverse_event_forms on event_forms.form = adverse_event_forms.form
    where event_forms.form != ''
    group by event_forms.event
),

described as (
    select
        events.*,
        contents.has_only_adverse_events,
        -- The label without its arm, or the unique name, as plain words.
        trim(regexp_replace(
            regexp_replace(lower(coalesce(events.label, events.event)), '[ _(]+arm[ _]\d.*', ''), '[^a-z0-9]+', ' ', 'g'
        )) as words
    from events
    left join contents on events.event = contents.event
)

select
    described.event,
    described.label,
    described.arm,
    described.arm_label,
    described.position,
    case
        when not described.is_defined or described.event = '' then true
        when described.is_stated_visit is not null then described.is_stated_visit
        when described.has_only_adverse_events then false
        when regexp_matches(described.words, '\b(any ?time|as (needed|required)|ad hoc|non visit)\b') then false
        else not regexp_full_match(
                described.words,
                '([a-z ]+ )?logs?|(ongoing|running|common|log|unscheduled)( (forms|data|events))?'
                || '|(serious )?adverse events?|s?aes?|concomitant medications?'
            )
    end as is_visit
from described
