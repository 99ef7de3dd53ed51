-- One row per patient: how many of the questions that were asked have an answer.
{{ config(tags='replay_counts') }}

with study as (
    select has_forms from {{ ref('stg_study') }}
),

other_events as (
    select event from {{ ref('int_quality_events') }}
    where not is_visit
),

patients as (
    select
        study_rows.patient_id,
        study_rows.record_id,
        arg_max(study_rows.site, study_rows.visit_order) as site,
        -- REDCap gives each repeat of a form a row of its own, within one visit.
        if(study.has_forms, count(distinct study_rows.event) filter (other_events.event is null), count(*))
            as n_visits,
        min(study_rows.row_order) as position
    from {{ ref('int_rows') }} as study_rows
    cross join study
    left join other_events on study_rows.event = other_events.event
    where study_rows.record_id is not null
    group by study_rows.patient_id, study_rows.record_id, study.has_forms
),

counted as (
    select
        patients.patient_id,
        cast(coalesce(sum(cells.n_asked), 0) as bigint) as n_asked,
        cast(coalesce(sum(cells.n_answered), 0) as bigint) as n_answered,
        cast(coalesce(sum(cells.n_filled), 0) as bigint) as n_filled,
        cast(coalesce(sum(cells.n_not_this_visit), 0) as bigint) as n_not_this_visit,
        cast(coalesce(sum(cells.n_never_recorded), 0) as bigint) as n_never_recorded
    from patients
    left join {{ ref('int_quality_rows') }} as cells on patients.patient_id = cells.patient_id
    group by patients.patient_id
),

open_issues as (
    select
        record_id,
        count(*) as n_open_issues
    from {{ ref('issues') }}
    where status in ('new', 'repeated', 'reopened')
    group by record_id
)

select
    patients.record_id,
    patients.site,
    patients.n_visits,
    counted.n_asked,
    counted.n_answered,
    counted.n_filled,
    counted.n_asked - counted.n_answered as n_missing,
    counted.n_not_this_visit,
    counted.n_never_recorded,
    100 * counted.n_answered / nullif(counted.n_asked, 0) as pct_complete,
    2 * counted.n_answered < counted.n_asked as is_mostly_missing,
    coalesce(open_issues.n_open_issues, 0) as n_open_issues
from patients
inner join counted on patients.patient_id = counted.patient_id
left join open_issues on patients.record_id = open_issues.record_id
order by patients.position
