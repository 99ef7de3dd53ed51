-- One row per variable of either kind of export, with what study.yml adds. Types are not inferred yet.
with variables as (
    select * from {{ ref('stg_audit__variables') }}
    union all by name
    select * from {{ ref('stg_redcap__variables') }}
),

settings as (
    select
        coalesce(list(item) filter (setting = 'time_invariant'), []) as time_invariant,
        coalesce(list(item) filter (setting = 'identifier'), []) as identifiers,
        coalesce(list(item) filter (setting = 'visit_date'), []) as visit_dates,
        coalesce(list(item) filter (setting = 'adverse_event_form'), []) as adverse_event_forms,
        coalesce(list(item) filter (setting = 'required_field'), []) as required_fields,
        coalesce(list(item) filter (setting = 'required_form'), []) as required_forms
    from {{ source('raw', 'settings') }}
),

study as (
    select source, requires_all from {{ source('raw', 'study') }}
)

select
    variables.* exclude (category, is_identifier, is_required),
    study.source = 'redcap' as is_redcap,
    coalesce(variables.role in ('record', 'event', 'repeat_instrument', 'repeat_instance'), false) as is_key,
    coalesce(variables.role = 'visit_date', false)
    or variables.field in settings.visit_dates
    or (variables.holds_dates and count(*) filter (variables.role = 'visit_date') over () = 0) is true as is_visit_date,
    variables.is_identifier
    or variables.field in settings.identifiers
    -- A record id of several columns shows each of them.
    or (
        variables.role = 'record'
        and bool_or(variables.is_identifier or variables.field in settings.identifiers)
        filter (variables.key_part = 'patient') over ()
    ) is true as is_identifier,
    case
        when is_key then variables.category
        when variables.form in settings.adverse_event_forms then 'adverse_event'
        when variables.category = 'adverse_event' then 'adverse_event'
        when variables.field in settings.time_invariant then 'time_invariant'
        else variables.category
    end as category,
    not is_key and (
        coalesce(variables.is_required, false)
        or variables.field in settings.required_fields
        -- Requiring a whole form does not reach what nobody types: calculations and REDCap's own columns.
        or (
            (study.requires_all or variables.form in settings.required_forms)
            and variables.role is null
            and variables.calculation is null
        )
    ) as is_required
from variables
cross join settings
cross join study
