-- One row per value that does not parse as its type or validation.
-- Where most of a column does not, the type is wrong, and `notices` says so once.
with nouns as (
    select
        variable_id,
        coalesce(noun, case data_type
            when 'numeric' then 'number'
            when 'binary' then 'yes or no'
            when 'datetime' then 'date and time'
            else data_type
        end) as noun
    from {{ ref('int_variables') }}
)

select
    cells.row_id,
    cells.form,
    cells.field,
    cells.value,
    'invalid_value' as check_id,
    nullif(cells.fault, 'invalid_value') as message_id,
    nouns.noun as detail
from {{ ref('int_read_cells') }} as cells
inner join nouns on cells.variable_id = nouns.variable_id
where cells.fault in ('invalid_value', 'ambiguous_date', 'ambiguous_number') and not cells.contradicts_type
