-- One row per variable, as a cut keeps it in dictionary.parquet.
{{ config(materialized='portable_view') }}

select
    variables.variable_id,
    variables.name,
    variables.original_name as title,
    variables.field,
    variables.code,
    nullif(variables.form, '') as form,
    variables.role,
    variables.label,
    variables.data_type,
    variables.field_type,
    variables.validation,
    variables.choices,
    cast(limits.minimum as varchar) as minimum,
    cast(limits.maximum as varchar) as maximum,
    variables.branching_logic,
    variables.calculation,
    variables.is_required,
    variables.category = 'time_invariant' as is_time_invariant,
    fields.reveals_identifier as is_identifier
from {{ ref('int_variables') }} as variables
inner join {{ ref('int_fields') }} as fields on variables.field = fields.field
left join {{ ref('int_limits') }} as limits on variables.variable_id = limits.variable_id
