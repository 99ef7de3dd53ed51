-- One row per variable of a repeating group, with the long table, column and repetition that it goes to.
select
    members.table_name,
    members.group_names,
    members.repetitions,
    members.column_name || substr(variables.name, length(variables.field) + 1) as name,
    variables.variable_id,
    form_columns.source,
    form_columns.sql_type,
    variables.code is not null as is_box,
    variables.calculation is not null as is_calculated
from {{ ref('stg_group_members') }} as members
inner join {{ ref('int_variables') }} as variables on members.field = variables.field
inner join {{ ref('int_table_columns') }} as form_columns
    on variables.variable_id = form_columns.variable_id and form_columns.table_schema = 'forms'
