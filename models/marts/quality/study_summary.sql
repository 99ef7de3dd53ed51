-- One row: the study's headline figures. A range is left out where it would give an identifier away.
{{ config(tags='replay_counts') }}

with quality as (
    select * from {{ ref('quality_by_variable') }}
),

visit_date_fields as (
    select coalesce(bool_or(quality.reveals_identifier), false) as is_secret
    from {{ ref('int_variables') }} as variables
    inner join quality on variables.variable_id = quality.variable_id
    where variables.is_visit_date
),

-- No visit can have taken place after the day of the run, so a later date is mistyped or only planned.
last_shown as (
    select if(visit_date_fields.is_secret, null, study.as_of) as day
    from visit_date_fields
    cross join {{ ref('stg_study') }} as study
),

study_rows as (
    select
        count(distinct study_rows.record_id) as n_patients,
        count(*) as n_observations,
        count(distinct study_rows.site) as n_sites,
        min(study_rows.visit_date) filter (study_rows.visit_date <= last_shown.day) as first_visit_date,
        max(study_rows.visit_date) filter (study_rows.visit_date <= last_shown.day) as last_visit_date
    from {{ ref('int_rows') }} as study_rows
    cross join last_shown
),

age_field as (
    select
        variable_id,
        variable
    from quality
    where data_type = 'numeric' and not reveals_identifier
        and regexp_full_match(variable, '(id_|demo_)?age(_years|_at_(baseline|consent|enroll?ment|visit))?')
    order by variable_id
    limit 1
),

ages as (
    select
        any_value(age_field.variable) as age_variable,
        min(try_cast(readings.typed_text as double)) as min_age,
        max(try_cast(readings.typed_text as double)) as max_age
    from {{ ref('int_readings') }} as readings
    inner join age_field on readings.variable_id = age_field.variable_id
    where readings.n_cells > 0
),

variables as (
    select
        count(*) as n_variables_total,
        count(*) filter (category != 'adverse_event') as n_variables_visits,
        count(*) filter (category = 'adverse_event') as n_variables_ae,
        coalesce(histogram(domain), map([], [])) as n_variables_by_domain
    from {{ ref('data_dictionary') }}
),

questions as (
    select
        count(*) as n_questions,
        100 * sum(n_asked - n_missing) / nullif(sum(n_asked), 0) as pct_complete,
        count(*) filter (is_mostly_missing) as n_variables_mostly_missing
    from quality
    where is_question
),

filling as (
    select cast(coalesce(sum(n_filled), 0) as bigint) as n_cells_filled from quality
),

patients as (
    select
        count(*) filter (is_mostly_missing) as n_patients_mostly_missing,
        count(*) filter (n_open_issues > 0) as n_patients_with_open_issues,
        coalesce(histogram(n_visits), map([], [])) as n_visits_per_patient
    from {{ ref('quality_by_patient') }}
),

issues as (
    select
        count(*) as n_issues,
        count(*) filter (status in ('new', 'repeated', 'reopened')) as n_open_issues
    from {{ ref('issues') }}
),

problems as (
    select count(*) filter (is_systematic) as n_systematic_problems from {{ ref('quality_by_problem') }}
),

notices as (
    select count(*) as n_notices from {{ ref('notices') }}
)

select
    study.name,
    study.source,
    study.as_of,
    study_rows.*,
    ages.*,
    variables.*,
    questions.*,
    filling.*,
    patients.*,
    issues.*,
    problems.*,
    notices.*,
    study.load_id
from {{ ref('stg_study') }} as study
cross join study_rows
cross join ages
cross join variables
cross join questions
cross join filling
cross join patients
cross join issues
cross join problems
cross join notices
