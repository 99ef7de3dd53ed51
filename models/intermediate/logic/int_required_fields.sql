-- One row per required field that its logic shows, on each form that is open, and started or expected.
{{ config(materialized='portable_view') }}

with required_fields as (
    select field, form, has_logic from {{ ref('int_fields') }}
    where is_required
),

shown as (
    select row_id, subject as field from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'true'
),

closed_forms as (
    select row_id, subject as form from {{ ref('int_logic') }}
    where purpose = 'form_display' and result != 'true'
),

-- Adverse events and further instances happen or do not; nobody can be asked for them.
optional_forms as (
    select item as form from {{ source('raw', 'settings') }}
    where setting = 'adverse_event_form'
)

select
    row_forms.row_id,
    row_forms.form,
    required_fields.field,
    row_forms.is_started
from {{ ref('int_row_forms') }} as row_forms
inner join required_fields on row_forms.form = required_fields.form
left join shown on row_forms.row_id = shown.row_id and required_fields.field = shown.field
anti join closed_forms on row_forms.row_id = closed_forms.row_id and row_forms.form = closed_forms.form
where (not required_fields.has_logic or shown.field is not null)
    and (
        row_forms.is_started
        or (
            row_forms.record_id is not null
            and row_forms.repeat_instrument is null
            and row_forms.form not in (select optional_forms.form from optional_forms)
        )
    )
