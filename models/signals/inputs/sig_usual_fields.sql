-- One row per visit, row key and variable that the typical site nearly always fills in there.
-- They stand in for the required fields of a study table that names none.
with variables as (
    select variable_id, category from {{ ref('int_variables') }}
    where role is null and key_part is null and data_type != 'text' and category != 'adverse_event'
        and not (select study.has_forms from {{ ref('stg_study') }} as study)
        and not exists (select 1 from {{ ref('int_variables') }} as stated where stated.is_required)
        and {{ signal_is_on(['missing_values']) }}
),

-- Where dates are the visits, all visits are alike.
events as (
    select event, if(is_date, '', event) as occasion from {{ ref('int_events') }}
),

study_rows as (
    select study_rows.row_id, study_rows.site, events.occasion, coalesce(study_rows.row_key, '') as row_key
    from {{ ref('int_rows') }} as study_rows
    inner join events on study_rows.event = events.event
    where study_rows.site is not null and study_rows.record_id is not null
        and not study_rows.is_only_on_patient_sheet
),

sizes as (
    select occasion, row_key, site, count(*) as n_rows from study_rows
    group by all
),

filled as (
    select study_rows.occasion, study_rows.row_key, study_rows.site, cells.variable_id, count(*) as n_filled
    from {{ ref('int_cells') }} as cells
    inner join variables on cells.variable_id = variables.variable_id
    inner join study_rows on cells.row_id = study_rows.row_id
    -- What cannot change need not be repeated, so it counts only where a patient has one row.
    where variables.category = 'time_varying'
        or (study_rows.row_key = '' and not exists (select 1 from events where events.event != ''))
    group by all
),

seen as (
    select distinct occasion, row_key, variable_id from filled
),

usual as (
    select occasion, row_key, variable_id
    from seen
    inner join sizes using (occasion, row_key)
    left join filled using (occasion, row_key, site, variable_id)
    group by occasion, row_key, variable_id
    having count(*) >= 3 and median(coalesce(filled.n_filled, 0) / sizes.n_rows) >= 0.8
)

select events.event, usual.row_key, usual.variable_id
from usual
inner join events on usual.occasion = events.occasion
