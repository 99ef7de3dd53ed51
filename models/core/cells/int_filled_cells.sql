-- One row per blank cell of a time-invariant variable, holding the patient's first value in visit order.
select
    study_rows.row_id,
    blanks.variable_id,
    blanks.value
from {{ ref('int_rows') }} as study_rows
inner join {{ ref('int_blanks') }} as blanks on study_rows.patient_id = blanks.patient_id
where blanks.is_filled and get_bit(study_rows.entered, blanks.variable_id) = 0
