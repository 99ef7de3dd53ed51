-- One row per variable.
with homes as (
    select
        variable_id,
        arg_min(table_name, (table_name not like 'visits%', length(table_name), table_name)) as table_name
    from {{ ref('int_table_columns') }}
    where table_schema = 'main'
    group by variable_id
)

select
    variables.name,
    variables.original_name,
    variables.dictionary_position as position,
    variables.label,
    variables.domain,
    nullif(variables.form, '') as form,
    variables.category,
    variables.data_type,
    coalesce(variables.typed_column, variables.bool_column) as typed_column,
    variables.instrument,
    variables.is_identifier,
    variables.choices,
    limits.minimum,
    limits.maximum,
    variables.branching_logic,
    variables.calculation,
    variables.is_required,
    variables.bool_column,
    homes.table_name,
    variables.field,
    variables.field_type,
    variables.validation,
    variables.section,
    nullif(variables.description, '') as description,
    variables.original_label
from {{ ref('int_variables') }} as variables
inner join homes on variables.variable_id = homes.variable_id
left join {{ ref('int_limits') }} as limits on variables.variable_id = limits.variable_id
order by variables.variable_id
