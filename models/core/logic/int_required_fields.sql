-- One row per required field that its logic shows, on each form that is open, and started or expected.
{{ config(materialized='portable_view') }}

with required_fields as (
    select field, form, has_logic from {{ ref('int_fields') }}
    where is_required
),

shown as (
    select row_id, subject as field from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'true'
        and subject in (select required_fields.field from required_fields)
),

closed_forms as (
    select row_id, subject as form from {{ ref('int_logic') }}
    where purpose = 'form_display' and result != 'true'
),

study_rows as (
    select row_id, patient_id, visit_order, is_only_on_patient_sheet from {{ ref('int_rows') }}
),

patient_fields as (
    select variable_id, field from {{ ref('int_variables') }}
    where is_required and is_asked_once
),

patient_answers as (
    select cells.row_id, patient_fields.field
    from {{ ref('int_cells') }} as cells
    inner join patient_fields on cells.variable_id = patient_fields.variable_id
),

-- A study table asks once for what cannot change: on the first row that has it, or else on the patient's first row.
not_asked as (
    select study_rows.row_id, patient_fields.field
    from study_rows
    cross join patient_fields
    left join patient_answers
        on study_rows.row_id = patient_answers.row_id and patient_fields.field = patient_answers.field
    qualify row_number() over (
            partition by study_rows.patient_id, patient_fields.field
            order by patient_answers.field is null, study_rows.visit_order
        ) > 1
    union all
    select study_rows.row_id, required_fields.field
    from study_rows
    cross join required_fields
    anti join patient_fields on required_fields.field = patient_fields.field
    where study_rows.is_only_on_patient_sheet
),

-- Adverse events and further instances happen or do not; nobody can be asked for them.
optional_forms as (
    select form from {{ ref('stg_forms') }}
    where is_adverse_event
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
anti join not_asked on row_forms.row_id = not_asked.row_id and required_fields.field = not_asked.field
where (not required_fields.has_logic or shown.field is not null)
    and (
        row_forms.is_started
        or (
            row_forms.record_id is not null
            and row_forms.repeat_instrument is null
            and row_forms.form not in (select optional_forms.form from optional_forms)
        )
    )
