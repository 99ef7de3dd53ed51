-- One row per blank cell of a time-invariant variable, holding the patient's first value in visit order.
select
    study_rows.row_id,
    first_values.variable_id,
    first_values.value
from {{ ref('int_rows') }} as study_rows
inner join {{ ref('int_first_values') }} as first_values on study_rows.patient_id = first_values.patient_id
where get_bit(study_rows.entered, first_values.variable_id) = 0
