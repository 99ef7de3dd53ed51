-- One row per patient and time-invariant variable that is blank at some visit, with its first value in visit order.
with study_rows as (
    select row_id, patient_id, visit_order, bit_and(entered) over (partition by patient_id) as always_entered
    from {{ ref('int_rows') }}
),

invariant_variables as (
    select variable_id from {{ ref('int_variables') }}
    where category = 'time_invariant' and not is_key
),

missing_codes as (
    select variable_id, value from {{ ref('int_values') }}
    where is_missing_code
),

-- A missing-data code explains one blank, and says nothing about the other visits.
answers as (
    select cells.*
    from {{ ref('int_cells') }} as cells
    semi join invariant_variables on cells.variable_id = invariant_variables.variable_id
    anti join missing_codes on cells.variable_id = missing_codes.variable_id and cells.value = missing_codes.value
)

select study_rows.patient_id, answers.variable_id, arg_min(answers.value, study_rows.visit_order) as value
from answers
inner join study_rows on answers.row_id = study_rows.row_id
where get_bit(study_rows.always_entered, answers.variable_id) = 0
group by study_rows.patient_id, answers.variable_id
