-- One row per row of the study's own SQL checks, placed on the visit that it names.
with found as (
    {{ study_check_rows() }}
),

-- A check can put anything into its message and value, so each patient's own identifiers are looked for there.
-- Initials are matched in their own letter case only, or "AS" would mask the word as.
identifiers as (
    select
        study_rows.record_id,
        '(^|[^\pL\d])(?:'
        || string_agg(
            distinct if(length(spellings.spelling) > 3, '(?i:', '(?:') || regexp_escape(spellings.spelling) || ')', '|'
        )
        || ')([^\pL\d]|$)' as pattern
    from {{ ref('int_read_cells') }} as cells
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    semi join {{ ref('int_fields') }} as identifying on cells.field = identifying.field and identifying.is_identifier
    semi join found on study_rows.record_id = found.record_id
    cross join unnest([cells.value, cells.typed_text]) as spellings (spelling)
    where cells.is_answer
    group by study_rows.record_id
)

select
    found.record_id,
    coalesce(found.event, '') as event,
    try_cast(found.instance as integer) as instance,
    coalesce(found.form, fields.form, '') as form,
    found.field,
    found.value,
    -- Nothing says what the value is made of unless the check names its field.
    case
        when found.value is null then null
        when fields.reveals_identifier is not false or regexp_matches(found.value, identifiers.pattern) then '(masked)'
        else found.value
    end as masked_value,
    'rule:' || found.rule_id as check_id,
    -- Twice, because two identifiers side by side share the character between them.
    coalesce(regexp_replace(
        regexp_replace(found.message, identifiers.pattern, '\1(masked)\2', 'g'),
        identifiers.pattern, '\1(masked)\2', 'g'
    ), found.message) as detail
from found
left join {{ ref('int_fields') }} as fields on found.field = fields.field
left join identifiers on found.record_id = identifiers.record_id
