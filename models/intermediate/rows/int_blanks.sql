-- The three states and the fill. A recorded value always stands; this model says what a patient's blank cells show:
--
--   the patient's first value   if the variable is time-invariant
--   ''                          if it is not, but the patient has a value at another visit
--   NULL                        if the patient has a value at no visit: then there is no row here
--
-- One row per patient and variable that is recorded at some of the patient's visits and blank at others.
with study_rows as (
    select row_id, patient_id, visit_order, count(*) over (partition by patient_id) as n_visits
    from {{ ref('int_rows') }}
),

cells as not materialized (
    select study_rows.patient_id, study_rows.visit_order, study_rows.n_visits, cells.variable_id, cells.value
    from {{ ref('int_cells') }} as cells
    inner join study_rows on cells.row_id = study_rows.row_id
    where study_rows.n_visits > 1
),

invariant_variables as (
    select variable_id from {{ ref('int_variables') }}
    where category = 'time_invariant' and not is_key
),

missing_codes as (
    select variable_id, value from {{ ref('int_values') }}
    where is_missing_code
),

partly_recorded as (
    select patient_id, variable_id
    from cells
    group by patient_id, variable_id, n_visits
    having count(*) < n_visits
),

-- A missing-data code explains one blank, and says nothing about the other visits.
first_values as (
    select cells.patient_id, cells.variable_id, cells.value
    from cells
    semi join invariant_variables on cells.variable_id = invariant_variables.variable_id
    anti join missing_codes on cells.variable_id = missing_codes.variable_id and cells.value = missing_codes.value
    qualify row_number() over (partition by cells.patient_id, cells.variable_id order by cells.visit_order) = 1
)

select
    partly_recorded.patient_id,
    partly_recorded.variable_id,
    coalesce(first_values.value, '') as value,
    first_values.value is not null as is_filled
from partly_recorded
left join first_values
    on partly_recorded.patient_id = first_values.patient_id and partly_recorded.variable_id = first_values.variable_id
