-- One row per checkbox whose zeros do not mean No: it holds a missing-data code, or its logic hides it.
with boxes as (
    select variable_id, field, code, is_missing_code_box from {{ ref('int_variables') }}
    where code is not null
),

ticks as (
    select cells.row_id, boxes.field, boxes.code, boxes.is_missing_code_box
    from {{ ref('int_cells') }} as cells
    inner join boxes on cells.variable_id = boxes.variable_id
    where cells.value != '0'
),

excuses as (
    select row_id, field, code from ticks
    where is_missing_code_box
    union all
    select row_id, subject as field, null as code from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'false' and subject in (select boxes.field from boxes)
)

select excuses.row_id, excuses.field, fields.position as field_position, min(excuses.code) as code
from excuses
inner join {{ ref('int_fields') }} as fields on excuses.field = fields.field
anti join ticks on excuses.row_id = ticks.row_id and excuses.field = ticks.field and not ticks.is_missing_code_box
group by all
