-- One row per patient: whether they left the study early.
{{ config(materialized='portable_view') }}

select
    site,
    patient_id,
    cast(has_left as integer) as numerator,
    1 as denominator,
    -- A site that opened first has had longer to lose patients.
    coalesce(days_possible / nullif(avg(days_possible) over (), 0), 1) as exposure
from {{ ref('sig_patients') }}
where (select study.exit_fields != [] from {{ ref('stg_study') }} as study)
    or exists (select 1 from {{ ref('sig_leavers') }})
