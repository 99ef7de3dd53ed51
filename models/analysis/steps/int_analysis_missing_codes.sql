-- One row per variable and missing-data code that it may hold.
{{ config(materialized='portable_view') }}

with codes as (
    select code, label, rowid as position from {{ source('raw', 'missing_codes') }}
),

declared as (
    select * from {{ source('raw', 'declared_values') }}
)

select column_id as variable_id, position - 1e9 as position, code, label from declared
where is_missing
union all
select variables.variable_id, codes.position, codes.code, codes.label
from {{ ref('int_variables') }} as variables
cross join codes
-- A code that is one of the field's choices is an answer there.
anti join {{ source('raw', 'choices') }} as choices on variables.field = choices.field and codes.code = choices.code
anti join declared on variables.variable_id = declared.column_id and codes.code = declared.code
where variables.takes_missing_codes or variables.code is not null
