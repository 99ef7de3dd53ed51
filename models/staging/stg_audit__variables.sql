-- One row per variable of a study table: what its dictionary says, else what its name suggests.
with names as (
    select * from {{ ref('stg_audit__names') }}
    where column_id = variable_id
),

dictionary as (
    select * from {{ source('raw', 'audit_dictionary') }}
),

name_patterns as (
    select * from {{ ref('name_patterns') }}
),

traits as (
    select
        names.variable_id,
        bool_or(name_patterns.trait = 'time_invariant') as is_time_invariant,
        bool_or(name_patterns.trait = 'identifier') as is_identifier,
        arg_min(name_patterns.outcome, name_patterns.priority)
        filter (name_patterns.trait = 'always_type') as always_type,
        arg_min(name_patterns.outcome, name_patterns.priority)
        filter (name_patterns.trait = 'likely_type') as likely_type,
        arg_min(name_patterns.outcome, (name_patterns.priority, name_patterns.outcome))
        filter (name_patterns.trait = 'instrument') as instrument
    from names
    inner join name_patterns on {{ matches_pattern('names.base_name', 'name_patterns.pattern', ref('name_patterns')) }}
    group by names.variable_id
)

select
    names.variable_id,
    names.name,
    names.name as field,
    names.title as original_name,
    names.label,
    names.label as field_label,
    names.title as original_label,
    names.base_name,
    names.section,
    names.domain,
    names.role,
    names.key_part,
    names.key_position,
    names.holds_dates,
    names.fold_group,
    '' as form,
    true as takes_missing_codes,
    dictionary.description,
    dictionary.choices,
    traits.likely_type,
    case
        when names.role = 'record' then 'time_invariant'
        when names.role is not null or names.key_part = 'row' then 'time_varying'
        when dictionary.category = 'adverse_event' then 'adverse_event'
        when dictionary.category is null and names.domain = 'adverse_events' then 'adverse_event'
        when regexp_matches(names.name, '_unit(_v\d+)?$') then 'time_invariant'
        when dictionary.category is not null then dictionary.category
        when traits.is_time_invariant then 'time_invariant'
        else 'time_varying'
    end as category,
    coalesce(
        dictionary.data_type,
        case
            when names.role = 'visit_date' or names.holds_dates then 'date'
            when names.role is not null then 'text'
        end,
        traits.always_type
    ) as declared_type,
    if(names.dictionary_row is null, traits.instrument, dictionary.instrument) as instrument,
    coalesce(dictionary.is_identifier, traits.is_identifier, false) as is_identifier
from names
left join dictionary on names.dictionary_row = dictionary.dictionary_row
left join traits on names.variable_id = traits.variable_id
