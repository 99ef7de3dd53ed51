-- One row per variable and missing-data code that it may hold.
{{ config(materialized='portable_view') }}

with codes as (
    select * from {{ ref('stg_missing_codes') }}
),

choices as (
    select * from {{ ref('stg_choices') }}
)

select variable_id, position - 1e9 as position, code, label
from choices
where is_missing
union all
select variables.variable_id, codes.position, codes.code, codes.label
from {{ ref('int_variables') }} as variables
cross join codes
-- A code that is one of the field's choices is an answer there.
anti join choices on variables.variable_id = choices.variable_id and codes.code = choices.code
where variables.takes_missing_codes or variables.code is not null
