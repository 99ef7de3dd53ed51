-- One row per patient and site: the problems that the checks find today, and the forms entered.
{{ config(materialized='portable_view') }}

with problems as (
    select site, record_id, count(*) as n_problems
    from {{ ref('findings') }}
    group by site, record_id
),

-- The form without a name stands for the row itself, and is a study table's only one.
entered as (
    select
        row_forms.site,
        row_forms.patient_id,
        row_forms.record_id,
        count(*) filter (row_forms.is_started and (row_forms.form != '' or not study.has_forms)) as n_forms
    from {{ ref('int_row_forms') }} as row_forms
    cross join {{ ref('stg_study') }} as study
    where row_forms.record_id is not null
    group by row_forms.site, row_forms.patient_id, row_forms.record_id
)

select
    entered.site,
    entered.patient_id,
    coalesce(problems.n_problems, 0) as numerator,
    entered.n_forms as denominator
from entered
left join problems on entered.site = problems.site and entered.record_id = problems.record_id
