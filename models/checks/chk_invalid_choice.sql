-- One row per field that holds a code outside its choices, or ticks that its action tags forbid.
with cells as not materialized (
    select * from {{ ref('int_read_cells') }}
),

limited_boxes as (
    select variable_id, is_exclusive, max_checked
    from {{ ref('int_variables') }}
    where code is not null and not is_missing_code_box
    qualify bool_or(is_exclusive) over (partition by field) or max_checked is not null
),

unknown_codes as (
    select row_id, form, field, min(value) as value
    from cells
    where fault = 'invalid_choice' and not contradicts_type
    group by row_id, form, field
),

forbidden_ticks as (
    select
        cells.row_id,
        cells.form,
        cells.field,
        string_agg(cells.code, ', ' order by cells.variable_id) as value,
        cast(max(limited_boxes.max_checked) as varchar) as maximum,
        case
            when count(*) > 1 and bool_or(limited_boxes.is_exclusive) then 'exclusive_choice'
            when count(*) > max(limited_boxes.max_checked) then 'too_many_choices'
        end as message_id
    from cells
    inner join limited_boxes on cells.variable_id = limited_boxes.variable_id
    where cells.flag
    group by cells.row_id, cells.form, cells.field
    having message_id is not null
)

select *, 'invalid_choice' as check_id from unknown_codes
union all by name
select *, 'invalid_choice' as check_id from forbidden_ticks
