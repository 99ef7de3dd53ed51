-- One row per variable and code that has a label: a field's choices, and a statistical file's value labels.
{{ config(materialized='direct_table') }}

select variables.variable_id, choices.position, choices.code, choices.label, true as is_on_form, false as is_missing
from {{ source('raw', 'choices') }} as choices
inner join {{ ref('stg_redcap__variables') }} as variables on choices.field = variables.field
union all
select column_id as variable_id, position, code, label, false as is_on_form, is_missing
from {{ source('raw', 'declared_values') }}
