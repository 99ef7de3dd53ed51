-- One row per kept column of a study table, in the format that `studymart run` reads back.
{{ config(materialized='portable_view') }}

select
    names.title || case
        when count(*) over (partition by names.title) > 1 or names.title = '' then '...' || names.column_id else ''
    end as original_name,
    row_number() over (order by names.column_id) as position,
    variables.domain as section,
    names.base_name as cleaned_base,
    domains.prefix,
    variables.name as new_name,
    variables.category as variable_category,
    variables.data_type,
    variables.instrument,
    coalesce(variables.description, variables.label) as description,
    limits.minimum || ' to ' || limits.maximum as score_range,
    variables.choices as response_options,
    case when variables.is_identifier then 'y' else 'n' end as is_identifier
from {{ ref('stg_tables__names') }} as names
inner join {{ ref('int_variables') }} as variables on names.variable_id = variables.variable_id
inner join {{ ref('domains') }} as domains on variables.domain = domains.domain
left join {{ ref('int_limits') }} as limits on variables.variable_id = limits.variable_id
order by names.column_id
