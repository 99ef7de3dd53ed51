-- One row per variable of either kind of export, with what study.yml adds. Types are not inferred yet.
{{ config(materialized='direct_table') }}

with variables as (
    select * from {{ ref('stg_tables__variables') }}
    union all by name
    select * from {{ ref('stg_redcap__variables') }}
),

stated as (
    select * from {{ ref('stg_settings__fields') }}
),

forms as (
    select * from {{ ref('stg_forms') }}
),

study as (
    select requires_all, defines_events from {{ ref('stg_study') }}
),

marked as (
    select
        variables.* replace (variables.is_identifier or stated.is_identifier is true as is_identifier),
        coalesce(variables.role in ('record', 'event', 'repeat_instrument', 'repeat_instance'), false) as is_key,
        stated.is_time_invariant is true as is_stated_invariant,
        stated.is_start is true as is_start,
        stated.is_exit is true as is_exit,
        stated.is_ignored_by_signals is true as is_ignored_by_signals
    from variables
    left join stated on variables.field = stated.field
)

select
    marked.* exclude (marked.category, marked.is_identifier, marked.is_required),
    -- A system that defines the events also writes each row's keys.
    marked.is_key and study.defines_events as is_system_key,
    coalesce(marked.role = 'visit_date', false)
    or stated.is_visit_date is true
    or (marked.holds_dates and count(*) filter (marked.role = 'visit_date') over () = 0) is true as is_visit_date,
    -- A record id of several columns shows each of them.
    marked.is_identifier
    or (marked.role = 'record' and bool_or(marked.is_identifier) filter (marked.key_part = 'patient') over ()) is true
        as is_identifier,
    case
        when marked.is_key then marked.category
        when forms.is_adverse_event or marked.category = 'adverse_event' then 'adverse_event'
        when marked.is_stated_invariant then 'time_invariant'
        else marked.category
    end as category,
    not marked.is_key and (
        marked.is_required is true
        or stated.is_required is true
        -- Requiring a whole form does not reach what nobody types: calculations and REDCap's own columns.
        or ((study.requires_all or forms.is_required is true) and marked.role is null and marked.calculation is null)
    ) as is_required
from marked
cross join study
left join stated on marked.field = stated.field
left join forms on marked.form = forms.form
