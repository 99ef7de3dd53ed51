-- One row per patient of a study table who seems to have left, where study.yml names no exit date.
with study as (
    select as_of, not defines_events and exit_fields = [] as must_infer from {{ ref('stg_study') }}
),

study_rows as (
    select
        study_rows.row_id,
        study_rows.patient_id,
        study_rows.event,
        if(study_rows.visit_date <= study.as_of, study_rows.visit_date, null) as seen_on
    from {{ ref('int_rows') }} as study_rows
    cross join study
    where study.must_infer and study_rows.record_id is not null and {{ signal_is_on() }}
),

marks as (
    select
        readings.variable_id,
        readings.value,
        if(variables.data_type in ('date', 'datetime'), try_cast(readings.typed_text as date), null) as exit_date
    from {{ ref('int_readings') }} as readings
    inner join {{ ref('int_variables') }} as variables on readings.variable_id = variables.variable_id
    where (variables.exit_mark = 'exit' and (exit_date is not null or readings.flag))
        or (variables.exit_mark is not null and regexp_matches(readings.value, '(?i)^(withdr|discont|drop|lost|ltfu)'))
),

marked as (
    select study_rows.patient_id, marks.exit_date
    from {{ ref('int_cells') }} as cells
    inner join marks on cells.variable_id = marks.variable_id and cells.value = marks.value
    inner join study_rows on cells.row_id = study_rows.row_id
    -- The join says as much, but DuckDB would read all cells before it.
    where cells.variable_id in (select each.variable_id from marks as each)
),

patients as (
    select patient_id, min(seen_on) as first_visit, max(seen_on) as last_visit from study_rows
    group by patient_id
),

visits as (
    select study_rows.patient_id, study_rows.event, min(study_rows.seen_on) - min(patients.first_visit) as day
    from study_rows
    inner join patients on study_rows.patient_id = patients.patient_id
    semi join {{ ref('int_events') }} as events on study_rows.event = events.event and events.is_date is not true
    where study_rows.event != ''
    group by study_rows.patient_id, study_rows.event
),

usual_days as (
    select event, quantile_disc(day, 0.1) as early_day, quantile_disc(day, 0.9) as late_day
    from visits
    group by event
    having count(day) >= 5 and early_day > 0
),

-- Time is counted up to the table's last visit, since the export may be older than the run.
overdue as (
    select
        patients.patient_id,
        usual_days.event,
        visits.event is not null as has_come,
        patients.last_visit - patients.first_visit >= usual_days.early_day as was_seen_since,
        usual_days.early_day
    from patients
    cross join usual_days
    left join visits on patients.patient_id = visits.patient_id and usual_days.event = visits.event
    where (select max(each.last_visit) from patients as each) - patients.first_visit > usual_days.late_day + 30
    -- A visit that most patients do not have is not planned.
    qualify avg(has_come::integer) over (partition by usual_days.event) >= 0.5
),

stopped as (
    select patient_id from overdue
    group by patient_id
    having not arg_max(has_come or was_seen_since, (early_day, event))
),

leavers as (
    select * from marked
    union all by name
    select * from stopped
)

select patient_id, min(exit_date) as exit_date from leavers
group by patient_id
