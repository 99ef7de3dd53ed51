-- One row per field that its branching logic hides and that holds a value.
-- REDCap itself keeps calculations and missing-data codes in hidden fields.
with variables as (
    select variable_id, field from {{ ref('int_variables') }}
    where calculation is null
),

hidden_cells as materialized (
    select logic.row_id, variables.variable_id
    from {{ ref('int_logic') }} as logic
    inner join variables on logic.subject = variables.field
    inner join {{ ref('int_rows') }} as study_rows on logic.row_id = study_rows.row_id
    where logic.purpose = 'branching' and logic.result = 'false'
        and get_bit(study_rows.entered, variables.variable_id) = 1
)

select
    cells.row_id,
    cells.form,
    cells.field,
    string_agg(coalesce(cells.code, cells.value), ', ' order by cells.variable_id) as value,
    'hidden_value' as check_id
from {{ ref('int_read_cells') }} as cells
semi join hidden_cells on cells.row_id = hidden_cells.row_id and cells.variable_id = hidden_cells.variable_id
where cells.is_answer and not cells.is_missing_code
group by cells.row_id, cells.form, cells.field
