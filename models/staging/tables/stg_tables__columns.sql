-- One row per column of a study table: its cleaned title, its section, and whether it only marks a section.
with columns as (
    select
        columns.column_id,
        columns.title,
        columns.latin_title,
        columns.role,
        columns.key_part,
        columns.key_position,
        columns.holds_dates,
        columns.keeps_name,
        columns.question,
        columns.sheet,
        columns.is_per_patient,
        columns.dictionary_row
    from {{ source('raw', 'columns') }} as columns
    cross join {{ source('raw', 'study') }} as study
    where study.source = 'audit'
),

used_columns as (
    select distinct column_id from {{ ref('stg_cells') }}
),

identifier_patterns as (
    select pattern
    from {{ ref('domain_patterns') }}
    where domain = 'identifier'
),

cleaned as (
    select
        *,
        {{ without_numbering('title') }} as label,
        {{ snake_case(without_numbering('latin_title')) }} as base_name,
        column_id not in (select used_columns.column_id from used_columns) as is_empty,
        regexp_matches(title, '^\d+\.\s| - \d+$') as is_question,
        coalesce(regexp_matches(lead(title) over (order by column_id), '^1\.\s'), false) as precedes_first_question
    from columns
),

headings as (
    select
        *,
        not is_question
        and role is null
        and key_part is null
        and not exists (
            select 1 from identifier_patterns
            where {{ matches_pattern('cleaned.base_name', 'identifier_patterns.pattern', ref('domain_patterns')) }}
        )
        and (
            (is_empty and (precedes_first_question or regexp_matches(base_name, '(^|_)(final|section)$')))
            -- A heading that holds values is kept as a variable, but still starts its section.
            or (precedes_first_question and regexp_matches(base_name, '_(final|section|form)$'))
        ) as opens_section
    from cleaned
)

select
    column_id,
    title,
    role,
    key_part,
    key_position,
    holds_dates,
    role is not null and keeps_name is not true as is_named_as_key,
    dictionary_row,
    is_per_patient,
    coalesce(question, nullif(label, ''), 'Column ' || column_id) as label,
    coalesce(nullif(base_name, ''), 'column_' || column_id) as base_name,
    is_empty,
    is_empty and dictionary_row is null and (opens_section or title = '') as is_marker,
    coalesce(
        last_value(if(opens_section, regexp_replace(label, '(?i)[\s-]+(final|section)$', ''), null) ignore nulls)
            over (partition by sheet order by column_id),
        sheet
    ) as section
from headings
