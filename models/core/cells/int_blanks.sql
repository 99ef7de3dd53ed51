-- The three states and the fill. A recorded value always stands; this model says what a patient's blank cells show:
--
--   the patient's first value   if the variable is time-invariant
--   ''                          if it is not, but the patient has a value at another visit
--   NULL                        if the patient has a value at no visit: then there is no row here
--
-- One row per patient and variable that is recorded at some of the patient's visits and blank at others.
-- `visits`, `adverse_events` and `cells` all show what stands here, but an adverse-event variable has '' for NULL.
with study_rows as (
    select row_id, patient_id, visit_order, entered from {{ ref('int_rows') }}
),

variables as (
    select variable_id, category = 'time_invariant' and not is_key as is_time_invariant from {{ ref('int_variables') }}
),

missing_codes as (
    select variable_id, value from {{ ref('int_values') }}
    where is_missing_code
),

-- `entered` has a bit for each variable, which says whether the row has a value for it.
patients as (
    select patient_id, bit_or(entered) & ~bit_and(entered) as entered_at_some_visits
    from study_rows
    group by patient_id
),

partly_recorded as (
    select patients.patient_id, variables.variable_id
    from patients
    cross join variables
    where get_bit(patients.entered_at_some_visits, variables.variable_id) = 1
),

-- A missing-data code explains one blank, and says nothing about the other visits.
invariant_answers as (
    select study_rows.patient_id, study_rows.visit_order, cells.variable_id, cells.value
    from {{ ref('int_cells') }} as cells
    inner join variables on cells.variable_id = variables.variable_id and variables.is_time_invariant
    anti join missing_codes on cells.variable_id = missing_codes.variable_id and cells.value = missing_codes.value
    inner join study_rows on cells.row_id = study_rows.row_id
    inner join patients on study_rows.patient_id = patients.patient_id
    where get_bit(patients.entered_at_some_visits, cells.variable_id) = 1
),

first_answers as (
    select distinct
        patient_id,
        variable_id,
        first_value(value) over (partition by patient_id, variable_id order by visit_order) as value
    from invariant_answers
)

select
    patient_id,
    variable_id,
    coalesce(first_answers.value, '') as value,
    first_answers.value is not null as is_filled
from partly_recorded
left join first_answers using (patient_id, variable_id)
