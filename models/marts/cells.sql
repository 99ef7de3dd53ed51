-- One row per record, event, instance and variable, with the reason for each blank.
{{ config(materialized='portable_view') }}

with variables as (
    select variable_id, name, field, form, code, category from {{ ref('int_variables') }}
    where not is_system_key or role = 'record'
),

missing_codes as (
    select variable_id, value from {{ ref('int_values') }}
    where is_missing_code
),

hidden_fields as (
    select row_id, subject as field from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'false'
),

grid as (
    select
        variables.*,
        study_rows.row_id,
        study_rows.record_id,
        study_rows.event,
        study_rows.instance,
        row_forms.is_started,
        entered.value as entered_value,
        blanks.value as blank_value,
        blanks.is_filled
    from {{ ref('int_row_forms') }} as row_forms
    inner join {{ ref('int_rows') }} as study_rows on row_forms.row_id = study_rows.row_id
    inner join variables on row_forms.form = variables.form
    left join {{ ref('int_cells') }} as entered
        on study_rows.row_id = entered.row_id and variables.variable_id = entered.variable_id
    left join {{ ref('int_blanks') }} as blanks
        on study_rows.patient_id = blanks.patient_id and variables.variable_id = blanks.variable_id
),

-- These are no left joins. If DuckDB 2.0 can tell that the right side of one is empty, it takes the whole join for
-- empty, and drops a reader's LIMIT as needless.
flagged as (
    select
        grid.*,
        exists(
            select 1 from missing_codes
            where missing_codes.variable_id = grid.variable_id and missing_codes.value = grid.entered_value
        ) as is_missing_code,
        exists(
            select 1 from hidden_fields
            where hidden_fields.row_id = grid.row_id and hidden_fields.field = grid.field
        ) as is_hidden
    from grid
)

select
    record_id,
    nullif(event, '') as event,
    instance,
    name as field,
    coalesce(entered_value, blank_value, case when category = 'adverse_event' then '' end) as value,
    case
        when is_missing_code then 'missing_code'
        when is_hidden and code is not null and entered_value = '0' then 'hidden_by_logic'
        when entered_value is not null then 'value'
        when is_filled then 'filled'
        when not is_started then 'form_not_started'
        when is_hidden then 'hidden_by_logic'
        when blank_value is not null then 'not_this_visit'
        else 'never_recorded'
    end as state,
    nullif(form, '') as form
from flagged
