-- The three states and the fill. A recorded value always stands; this model says what a patient's blank cells show:
--
--   the patient's first value   if the variable is time-invariant
--   ''                          if it is not, but the patient has a value at another visit
--   NULL                        if the patient has a value at no visit: then there is no row here
--
-- One row per patient and variable that is recorded at some of the patient's visits and blank at others.
{{ config(materialized='portable_view') }}

with first_values as (
    select * from {{ ref('int_first_values') }}
),

patients as (
    select patient_id, xor(bit_or(entered), bit_and(entered)) as partly_entered
    from {{ ref('int_rows') }}
    group by patient_id
),

partly_recorded as (
    select patients.patient_id, variables.variable_id
    from patients
    cross join {{ ref('int_variables') }} as variables
    where get_bit(patients.partly_entered, variables.variable_id) = 1
)

select patient_id, variable_id, value, true as is_filled
from first_values
union all
select partly_recorded.patient_id, partly_recorded.variable_id, '' as value, false as is_filled
from partly_recorded
anti join first_values
    on partly_recorded.patient_id = first_values.patient_id and partly_recorded.variable_id = first_values.variable_id
