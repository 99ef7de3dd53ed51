-- One row per kept column of a study table, with its domain and its variable's name.
{% set section_patterns = ref('domain_patterns') ~ " where applies_to = 'section'" %}
{% set fold_patterns = ref('name_patterns') ~ " where trait = 'fold'" %}

with columns as (
    select * from {{ ref('stg_tables__columns') }}
    where not is_marker
),

dictionary as (
    select * from {{ source('raw', 'audit_dictionary') }}
),

domains as (
    select * from {{ ref('domains') }}
),

patterns as (
    select priority, applies_to, pattern, domain from {{ ref('domain_patterns') }}
    union all
    select 0 as priority, 'own' as applies_to, pattern, domain from {{ source('raw', 'own_domain_patterns') }}
),

folds as (
    select pattern, outcome as fold_group
    from {{ ref('name_patterns') }}
    where trait = 'fold'
),

repeats as (
    select columns.column_id, folds.fold_group
    from columns
    inner join folds on {{ matches_pattern('columns.base_name', 'folds.pattern', fold_patterns) }}
    where columns.role is null
),

-- The largest number in a value is the same in any spelling of a date or a study number.
repeated_answers as (
    select
        repeats.fold_group,
        count(distinct list_max(try_cast(regexp_extract_all(cells.value, '\d{1,15}') as bigint[])) % 100) > 1 as differ
    from {{ ref('stg_cells') }} as cells
    inner join repeats on cells.column_id = repeats.column_id
    group by repeats.fold_group, cells.source_row_id
    having count(*) > 1
),

-- Columns that mostly disagree ask about different people, such as a mother and her child.
broken_folds as (
    select fold_group
    from repeated_answers
    group by fold_group
    having count(*) filter (differ) > greatest(count(*) / 2, 2)
),

matched_domains as (
    select
        columns.column_id,
        arg_min(patterns.domain, (patterns.priority, patterns.domain)) as domain
    from columns
    cross join patterns
    where
        case patterns.applies_to
            when 'title' then {{ matches_pattern('columns.base_name', 'patterns.pattern', ref('domain_patterns')) }}
            when 'section'
                then {{ matches_pattern(snake_case('columns.section'), 'patterns.pattern', section_patterns) }}
            else
                regexp_matches(columns.base_name, patterns.pattern, 'i')
                or regexp_matches(columns.title, patterns.pattern, 'i')
        end
    group by columns.column_id
),

classified as (
    select
        columns.* exclude (base_name),
        columns.dictionary_row is null and exists (select each.name from dictionary as each)
            as is_left_out_of_dictionary,
        dictionary.name as given_name,
        if(broken_folds.fold_group is null, repeats.fold_group, null) as fold_group,
        if(dictionary.name is null, broken_folds.fold_group, null) as broken_fold,
        -- A title that is already a clean name, such as cog_moca, keeps its prefix and does not get a second.
        if(own_prefix.prefix is null, columns.base_name, substr(columns.base_name, length(own_prefix.prefix) + 2))
            as base_name,
        coalesce(
            dictionary.domain,
            given_prefix.domain,
            if(columns.is_named_as_key, 'identifier', null),
            own_prefix.domain,
            matched_domains.domain,
            'medical'
        ) as domain
    from columns
    left join dictionary on columns.dictionary_row = dictionary.dictionary_row
    left join matched_domains on columns.column_id = matched_domains.column_id
    left join repeats on columns.column_id = repeats.column_id
    left join broken_folds on repeats.fold_group = broken_folds.fold_group
    left join domains as own_prefix
        on columns.title = columns.base_name and starts_with(columns.title, own_prefix.prefix || '_')
    left join domains as given_prefix on starts_with(dictionary.name, given_prefix.prefix || '_')
),

-- Columns that share a name in the dictionary, or repeat the study number or birth date, are one variable.
folded as (
    select
        classified.*,
        domains.prefix || '_' || classified.base_name as plain_name,
        min(classified.column_id) over (
            partition by coalesce(
                'name ' || classified.given_name, 'fold ' || classified.fold_group, 'column ' || classified.column_id
            )
        ) as variable_id
    from classified
    inner join domains on classified.domain = domains.domain
),

numbered as (
    select
        variable_id,
        given_name,
        case
            when given_name is not null then given_name
            when role is not null or count(*) over same_name = 1 then plain_name
            else plain_name || '_v' || row_number() over (same_name order by column_id)
        end as name
    from folded
    where column_id = variable_id
    window same_name as (partition by plain_name, given_name is null, role is null)
),

distinct_names as (
    select
        numbered.variable_id,
        if(
            row_number() over (
                partition by lower(numbered.name)
                order by numbered.given_name is null, folded.role is null, folded.column_id
            ) = 1,
            numbered.name,
            numbered.name || '_column_' || numbered.variable_id
        ) as name
    from numbered
    inner join folded on numbered.variable_id = folded.column_id
)

select
    folded.column_id,
    folded.variable_id,
    distinct_names.name,
    folded.base_name,
    folded.title,
    folded.label,
    folded.section,
    folded.domain,
    folded.role,
    folded.key_part,
    folded.key_position,
    folded.holds_dates,
    folded.is_per_patient,
    folded.fold_group,
    folded.broken_fold,
    folded.dictionary_row,
    folded.is_left_out_of_dictionary
from folded
inner join distinct_names on folded.variable_id = distinct_names.variable_id
