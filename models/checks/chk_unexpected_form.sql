-- One row per form that holds data though the patient left before its visit was planned.
with visits_after_exit as (
    select patient_id, event from {{ ref('int_schedule') }}
    where has_left_before and not is_always_expected
),

-- The form that records the exit is filled in because the patient left.
exit_forms as (
    select form from {{ ref('int_fields') }}
    where is_exit and form != ''
),

study as (
    select has_forms from {{ ref('stg_study') }}
)

select
    row_forms.row_id,
    row_forms.form,
    'unexpected_form' as check_id
from {{ ref('int_row_forms') }} as row_forms
inner join visits_after_exit
    on row_forms.patient_id = visits_after_exit.patient_id and row_forms.event = visits_after_exit.event
cross join study
anti join exit_forms on row_forms.form = exit_forms.form
where row_forms.is_started and (row_forms.form != '' or not study.has_forms)
