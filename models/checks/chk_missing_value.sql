-- One row per required field that is shown and blank. A missing-data code is an answer.
with required_fields as (
    select * from {{ ref('int_required_fields') }}
),

study as (
    select includes_absent_forms from {{ ref('stg_study') }}
),

required_variables as (
    select variable_id, field, code from {{ ref('int_variables') }}
    where is_required
),

-- An unticked box says nothing by itself.
answers as (
    select cells.row_id, required_variables.field
    from {{ ref('int_cells') }} as cells
    inner join required_variables on cells.variable_id = required_variables.variable_id
    where required_variables.code is null or cells.value != '0'
)

select
    required_fields.row_id,
    required_fields.form,
    required_fields.field,
    'missing_value' as check_id
from required_fields
cross join study
anti join answers on required_fields.row_id = answers.row_id and required_fields.field = answers.field
where required_fields.is_started or study.includes_absent_forms
