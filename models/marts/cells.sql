-- One row per record, event, instance and variable, with the reason for each blank.
{{ config(materialized='portable_view') }}

with variables as (
    select variable_id, name, field, form, code, category from {{ ref('int_variables') }}
    where not (is_redcap and is_key and role != 'record')
),

grid as (
    select
        variables.*,
        study_rows.row_id,
        study_rows.record_id,
        study_rows.event,
        study_rows.instance,
        row_forms.is_started,
        get_bit(study_rows.recorded, variables.variable_id) = 1 as is_ever_recorded
    from {{ ref('int_row_forms') }} as row_forms
    inner join {{ ref('int_rows') }} as study_rows on row_forms.row_id = study_rows.row_id
    inner join variables on row_forms.form = variables.form
),

missing_codes as (
    select variable_id, value from {{ ref('int_values') }}
    where is_missing_code
),

hidden_fields as (
    select row_id, subject as field from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'false'
)

select
    grid.record_id,
    nullif(grid.event, '') as event,
    grid.instance,
    grid.name as field,
    coalesce(entered.value, filled.value, if(grid.is_ever_recorded or grid.category = 'adverse_event', '', null))
        as value,
    case
        when missing_codes.value is not null then 'missing_code'
        when hidden_fields.field is not null and grid.code is not null and entered.value = '0' then 'hidden_by_logic'
        when entered.value is not null then 'value'
        when filled.value is not null then 'filled'
        when not grid.is_started then 'form_not_started'
        when hidden_fields.field is not null then 'hidden_by_logic'
        when grid.is_ever_recorded then 'not_this_visit'
        else 'never_recorded'
    end as state,
    nullif(grid.form, '') as form
from grid
left join {{ ref('int_cells') }} as entered on grid.row_id = entered.row_id and grid.variable_id = entered.variable_id
left join {{ ref('int_filled_cells') }} as filled
    on grid.row_id = filled.row_id and grid.variable_id = filled.variable_id
left join missing_codes on entered.variable_id = missing_codes.variable_id and entered.value = missing_codes.value
left join hidden_fields on grid.row_id = hidden_fields.row_id and grid.field = hidden_fields.field
