-- One row per visit whose number is not among `visit_numbers`, where study.yml lists them.
with visit_numbers as (
    select unnest(visit_numbers) as number from {{ ref('stg_study') }}
)

select
    study_rows.row_id,
    '' as form,
    variables.field,
    study_rows.event as value,
    'unexpected_visit' as check_id
from {{ ref('int_rows') }} as study_rows
inner join {{ ref('int_variables') }} as variables on variables.role = 'event'
anti join visit_numbers
    on study_rows.event = visit_numbers.number
    or try_cast(study_rows.event as double) = try_cast(visit_numbers.number as double)
where study_rows.event != '' and exists (select listed.number from visit_numbers as listed)
