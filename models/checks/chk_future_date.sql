-- One row per visit date, or birth date of a study table, after the day of the run.
select
    cells.row_id,
    cells.form,
    cells.field,
    cells.value,
    if(variables.is_visit_date, null, 'future_birth') as message_id,
    'future_date' as check_id
from {{ ref('int_read_cells') }} as cells
inner join {{ ref('int_variables') }} as variables on cells.variable_id = variables.variable_id
cross join {{ ref('stg_study') }} as study
where try_cast(cells.typed_text as date) > study.as_of
    -- A far later date is a code for a missing one.
    and (variables.is_visit_date or (variables.fold_group = 'birth_date' and cells.typed_text < '2099'))
