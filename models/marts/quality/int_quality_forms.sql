-- One row per form on a row of the export, and whether it is due.
{{ config(materialized='portable_view', schema='intermediate', access='protected') }}

with row_forms as (
    select * from {{ ref('int_row_forms') }}
    where row_id > 0
),

adverse_event_forms as (
    select form from {{ ref('stg_forms') }}
    where is_adverse_event
),

closed_forms as (
    select row_id, subject as form from {{ ref('int_logic') }}
    where purpose = 'form_display' and result != 'true'
),

-- A study that lists the forms to chase has said that the others are optional.
chased as (
    select any_value(forms) as forms from {{ ref('stg_settings__checks') }}
    where check_id = 'missing_form'
)

select
    row_forms.row_id,
    row_forms.patient_id,
    row_forms.event,
    row_forms.form,
    row_forms.is_started,
    row_forms.is_started or (
        row_forms.record_id is not null
        and row_forms.repeat_instrument is null
        and adverse_event_forms.form is null
        and closed_forms.form is null
        and coalesce(list_contains(chased.forms, row_forms.form), true)
    ) as is_due
from row_forms
cross join chased
left join closed_forms on row_forms.row_id = closed_forms.row_id and row_forms.form = closed_forms.form
left join adverse_event_forms on row_forms.form = adverse_event_forms.form
