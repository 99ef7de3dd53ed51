-- One row per patient: the adverse events reported, and the days on study. A study without dates counts visits.
{{ config(materialized='portable_view') }}

with patients as (
    select *, coalesce(max(days_on_study) over (), 0) > 0 as has_days from {{ ref('sig_patients') }}
),

-- Where study.yml names no adverse-event form, a form's own name will do.
questions as (
    select variable_id, form
    from {{ ref('int_variables') }}
    where role is null and calculation is null
    qualify category = 'adverse_event'
        or (not bool_or(category = 'adverse_event') over () and regexp_matches(form, '(^|_)(adverse|s?aes?)(_|$)'))
),

answers as (
    select
        cells.row_id,
        questions.form,
        hash(cells.variable_id, cells.value) as answer_hash,
        case
            when cells.is_missing_code or cells.data_type in ('date', 'datetime', 'time') then false
            when cells.data_type in ('binary', 'checkbox') then cells.flag
            else not regexp_matches(
                    lower(coalesce(cells.typed_text, cells.value)), '^((no|none|nil|not|n/?a|unknown)\b|0(\.0+)?$|\W*$)'
                )
        end as tells_of_event
    from {{ ref('int_read_cells') }} as cells
    inner join questions on cells.variable_id = questions.variable_id
    where cells.is_answer
),

-- Each entry of a log is an event. A form that is filled at every visit is one if it says more than "no".
-- The rows of a study table's visit may all repeat that answer, so rows that say the same are one.
reports as (
    select
        study_rows.patient_id,
        study_rows.event,
        case when study.has_forms then study_rows.row_id end as own_row,
        bit_xor(answers.answer_hash) as content
    from answers
    inner join {{ ref('int_rows') }} as study_rows on answers.row_id = study_rows.row_id
    cross join {{ ref('stg_study') }} as study
    group by study_rows.patient_id, study_rows.event, study_rows.row_id, study.has_forms
    having bool_or(answers.tells_of_event or study_rows.repeat_instrument = answers.form)
),

counted as (
    select patient_id, count(distinct row(event, own_row, content)) as n_events from reports
    group by patient_id
)

select
    patients.site,
    patients.patient_id,
    coalesce(counted.n_events, 0) as numerator,
    case when patients.has_days then patients.days_on_study else patients.n_visits end as denominator
from patients
left join counted on patients.patient_id = counted.patient_id
where exists (select 1 from questions)
