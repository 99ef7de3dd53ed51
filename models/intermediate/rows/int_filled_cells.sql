-- One row per blank cell of a time-invariant variable, holding the patient's first value in visit order.
with first_values as (
    select patient_id, variable_id, value from {{ ref('int_blanks') }}
    where is_filled
),

recorded as (
    select cells.row_id, cells.variable_id
    from {{ ref('int_cells') }} as cells
    semi join first_values on cells.variable_id = first_values.variable_id
)

select
    study_rows.row_id,
    first_values.variable_id,
    first_values.value
from {{ ref('int_rows') }} as study_rows
inner join first_values on study_rows.patient_id = first_values.patient_id
anti join recorded on study_rows.row_id = recorded.row_id and first_values.variable_id = recorded.variable_id
