-- One row per patient who has a site: when they joined, how long they have been followed, and whether they left early.
with study as (
    select as_of from {{ ref('stg_study') }}
),

study_rows as (
    select * from {{ ref('int_rows') }}
    where record_id is not null and site is not null and {{ signal_is_on() }}
),

seen as (
    select
        study_rows.patient_id,
        study_rows.record_id,
        arg_max(study_rows.site, study_rows.visit_order) as site,
        count(distinct study_rows.event) as n_visits,
        min(study_rows.visit_date) filter (study_rows.visit_date <= study.as_of) as first_visit,
        max(study_rows.visit_date) filter (study_rows.visit_date <= study.as_of) as last_visit
    from study_rows
    cross join study
    group by study_rows.patient_id, study_rows.record_id
),

plans as (
    select patient_id, min(start_date) as start_date, max(planned_date) as planned_end
    from {{ ref('int_schedule') }}
    where {{ signal_is_on() }}
    group by patient_id
),

exits as (
    select study_rows.patient_id, min(try_cast(cells.typed_text as date)) as exit_date
    from {{ ref('int_read_cells') }} as cells
    semi join {{ ref('int_fields') }} as fields on cells.field = fields.field and fields.is_exit
    inner join study_rows on cells.row_id = study_rows.row_id
    group by study_rows.patient_id
    union all
    select patient_id, exit_date from {{ ref('sig_leavers') }}
),

followed as (
    select
        seen.patient_id,
        seen.record_id,
        seen.site,
        seen.n_visits,
        coalesce(plans.start_date, seen.first_visit) as joined_on,
        -- An exit at the last visit is the end of the study, and that visit may be a little early.
        cast((plans.planned_end - joined_on) / 10 as integer) as days_early,
        exits.patient_id is not null
        and not coalesce(exits.exit_date >= plans.planned_end - days_early, false) as has_left,
        least(study.as_of, coalesce(exits.exit_date, greatest(plans.planned_end, seen.last_visit))) - joined_on as days,
        least(study.as_of, plans.planned_end) - joined_on as days_possible
    from seen
    cross join study
    left join plans on seen.patient_id = plans.patient_id
    left join exits on seen.patient_id = exits.patient_id
),

-- A mistyped year must not add decades to a site's time on study.
bounds as (
    select greatest(5 * quantile_disc(days, 0.9), 730) as most_days from followed
)

select
    followed.patient_id,
    followed.record_id,
    followed.site,
    followed.n_visits,
    followed.has_left,
    if(followed.days between 0 and bounds.most_days, followed.joined_on, null) as start_date,
    if(start_date is not null, followed.days, null) as days_on_study,
    if(start_date is not null, greatest(followed.days_possible, 0), null) as days_possible
from followed
cross join bounds
