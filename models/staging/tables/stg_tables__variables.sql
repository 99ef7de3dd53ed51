-- One row per variable of a study table: what its dictionary or its file says, else what its name suggests.
with declared_values as (
    select * from {{ source('raw', 'declared_values') }}
),

answer_labels as (
    select
        column_id,
        try_cast(code as double) as number,
        number - lag(number) over (partition by column_id order by number) as step,
        {{ truth('label') }} as truth
    from declared_values
    where not is_missing
),

labels as (
    select
        column_id,
        count(*) as n_labels,
        min(number) as lowest,
        max(number) as highest,
        coalesce(min(step) > 1, false) as labels_only_some_points,
        count(*) = 2 and count(distinct truth) = 2 as is_yes_or_no
    from answer_labels
    group by column_id
),

usage as (
    select
        cells.column_id,
        count(*) as n_cells,
        count(*) filter (declared_values.code is null) as n_unlabelled,
        count(distinct cells.value) filter (declared_values.code is null) as n_unlabelled_values,
        count(*) filter (
            declared_values.code is null and try_cast(cells.value as double) between labels.lowest and labels.highest
        ) as n_between_labels
    from {{ ref('stg_cells') }} as cells
    inner join labels on cells.column_id = labels.column_id
    left join declared_values on cells.column_id = declared_values.column_id and cells.value = declared_values.code
    where declared_values.is_missing is not true
    group by cells.column_id
),

-- The labels list the choices, unless they mark the ends of a scale or a few special values of a measurement.
coded as (
    select labels.column_id, labels.is_yes_or_no
    from labels
    left join usage on labels.column_id = usage.column_id
    where coalesce(usage.n_unlabelled, 0) = 0
        or (
            labels.n_labels > 1
            and usage.n_unlabelled <= greatest(1, usage.n_cells / 5)
            and usage.n_unlabelled_values <= labels.n_labels
            and not (labels.labels_only_some_points and usage.n_between_labels > 0)
        )
),

-- The type that the storage and the value labels of an SPSS, Stata or SAS file give a column.
declarations as (
    select
        columns.column_id,
        columns.label,
        columns.choices,
        coalesce(columns.stored_as = 'text', false) as is_stored_as_text,
        coded.column_id is not null and coalesce(columns.stored_as, 'text') in ('numeric', 'text') as lists_choices,
        case
            when lists_choices then if(coded.is_yes_or_no, 'binary', 'categorical')
            when not is_stored_as_text then columns.stored_as
        end as data_type
    from {{ source('raw', 'declared_columns') }} as columns
    left join coded on columns.column_id = coded.column_id
),

names as (
    select * from {{ ref('stg_tables__names') }}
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
    names.variable_id as dictionary_position,
    false as is_validated,
    false as holds_codes,
    false as is_entered_per_event,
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
