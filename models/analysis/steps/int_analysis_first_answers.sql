-- One row per patient and time-invariant field, with the row that supplies it: the first with a readable answer.
-- Where there is none, a missing-data code or an unreadable value supplies the reason for the blank.
with members as (
    select variable_id from {{ ref('int_analysis_members') }}
    where is_per_patient
),

patients as (
    select patient_id, row_position from {{ ref('int_analysis_rows') }}
    where table_name = 'patients'
),

cells as (
    select
        cells.row_id,
        cells.field,
        case
            when not cells.is_answer then 4
            when cells.is_missing_code then 2
            when cells.fault is not null and not cells.contradicts_type then 3
            else 1
        end as preference
    from {{ ref('int_read_cells') }} as cells
    inner join members on cells.variable_id = members.variable_id
)

select
    patients.row_position,
    cells.field,
    arg_min(cells.row_id, cells.preference * 1e10 + study_rows.visit_order) as row_id,
    arg_min(cells.row_id, study_rows.visit_order) as earliest_row_id
from cells
inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
inner join patients on study_rows.patient_id = patients.patient_id
group by patients.row_position, cells.field
