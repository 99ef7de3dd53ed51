-- One row per variable of a study table: what its dictionary says, else what its name suggests.
with declarations as (
    select * from {{ ref('stg_audit__declarations') }}
),

names as (
    select * from {{ ref('stg_audit__names') }}
    where column_id = variable_id
),

-- A variable called v12 is known by its label.
wordings as (
    select variable_id, base_name from names
    union
    select column_id as variable_id, {{ snake_case('label') }} as base_name from declarations
    where label is not null
),

dictionary as (
    select * from {{ source('raw', 'audit_dictionary') }}
),

name_patterns as (
    select * from {{ ref('name_patterns') }}
),

-- A column "Arm" may say where the blood pressure was taken.
limbs as (
    select distinct names.variable_id
    from {{ ref('stg_cells') }} as cells
    inner join names on cells.column_id = names.column_id
    where names.base_name = 'arm' and lower(cells.value) in ('left', 'right', 'l', 'r')
),

traits as (
    select
        wordings.variable_id,
        bool_or(name_patterns.trait = 'time_invariant') as is_time_invariant,
        bool_and(name_patterns.outcome = 'also_in_visits') filter (name_patterns.trait = 'time_invariant')
            as is_also_in_visits,
        bool_or(name_patterns.trait = 'identifier') as is_identifier,
        min(name_patterns.priority) filter (name_patterns.trait = 'arm') as arm_rank,
        min(name_patterns.outcome) filter (name_patterns.trait = 'exit_mark') as exit_mark,
        arg_min(name_patterns.outcome, name_patterns.priority)
        filter (name_patterns.trait = 'always_type') as always_type,
        arg_min(name_patterns.outcome, name_patterns.priority)
        filter (name_patterns.trait = 'likely_type') as likely_type,
        arg_min(name_patterns.outcome, (name_patterns.priority, name_patterns.outcome))
        filter (name_patterns.trait = 'instrument') as instrument
    from wordings
    inner join name_patterns
        on {{ matches_pattern('wordings.base_name', 'name_patterns.pattern', ref('name_patterns')) }}
    group by wordings.variable_id
)

select
    names.variable_id,
    names.name,
    names.name as field,
    names.title as original_name,
    if(declarations.label is null, names.label, coalesce(dictionary.description, declarations.label)) as label,
    if(declarations.label is null, names.label, coalesce(dictionary.description, declarations.label)) as field_label,
    coalesce(declarations.label, names.title) as original_label,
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
    coalesce(dictionary.choices, declarations.choices) as choices,
    declarations.is_stored_as_text,
    -- A visit or a site without a label is no fault of its row.
    declarations.lists_choices and names.role is null as lists_choices,
    traits.likely_type,
    traits.exit_mark,
    traits.is_also_in_visits,
    if(limbs.variable_id is null, traits.arm_rank, null) as arm_rank,
    case
        when names.role = 'record' then 'time_invariant'
        when names.role is not null or names.key_part = 'row' then 'time_varying'
        when dictionary.category = 'adverse_event' then 'adverse_event'
        when dictionary.category is null and names.domain = 'adverse_events' then 'adverse_event'
        -- Where a visit has a row for each analyte, each row has its own unit.
        when regexp_matches(names.name, '_unit(_v\d+)?$') and count(*) filter (names.key_part = 'row') over () = 0
            then 'time_invariant'
        when dictionary.category is not null then dictionary.category
        when names.is_per_patient then 'time_invariant'
        when traits.is_time_invariant and limbs.variable_id is null then 'time_invariant'
        else 'time_varying'
    end as category,
    names.role is null and names.is_per_patient is not true
    and coalesce(dictionary.category, '') != 'time_invariant' as is_invariance_assumed,
    coalesce(
        dictionary.data_type,
        case
            when names.role = 'visit_date' or names.holds_dates then 'date'
            when names.role is not null then if(declarations.lists_choices, 'categorical', 'text')
        end,
        declarations.data_type,
        traits.always_type
    ) as declared_type,
    if(names.dictionary_row is null, traits.instrument, dictionary.instrument) as instrument,
    -- A "Hospital number" may be the site's.
    coalesce(dictionary.is_identifier, traits.is_identifier and names.role is distinct from 'site', false)
        as is_identifier
from names
left join dictionary on names.dictionary_row = dictionary.dictionary_row
left join declarations on names.column_id = declarations.column_id
left join limbs on names.variable_id = limbs.variable_id
left join traits on names.variable_id = traits.variable_id
