-- One row per distinct value of a variable: what the analysis tables show for it, or why they show nothing.
{{ config(materialized='portable_view') }}

with levels as (
    select variable_id, unnest(entered_values) as value, code, label, usual_value from {{ ref('int_analysis_levels') }}
)

select
    readings.variable_id,
    readings.value,
    case
        when readings.is_missing_code then null
        when variables.data_type in ('categorical', 'binary', 'checkbox') then levels.label
        -- Text that misses its validation's pattern has a query, but is text all the same.
        when variables.data_type = 'text' then readings.value
        else readings.typed_text
    end as shown,
    readings.is_missing_code,
    readings.fault is not null as is_unreadable,
    levels.code,
    coalesce(levels.usual_value, readings.standard_text) as logic_text
from {{ ref('int_readings') }} as readings
inner join {{ ref('int_variables') }} as variables on readings.variable_id = variables.variable_id
left join levels on readings.variable_id = levels.variable_id and readings.value = levels.value
