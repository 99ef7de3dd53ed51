-- One row per row of the export that may supply a row of an analysis table, or a piece of a patient's row.
-- Where several compete, one is kept whole: the fullest, then the earliest. Two visits are never blended into one.
with study_rows as (
    select * from {{ ref('int_rows') }}
    where record_id is not null
),

form_tables as (
    select * from {{ ref('int_analysis_form_tables') }}
),

variables as (
    select * from {{ ref('int_variables') }}
),

repeating_forms as (
    select form from {{ ref('stg_analysis_tables') }}
    where form is not null
),

pieces as (
    select distinct table_name, form, piece from {{ ref('int_analysis_members') }}
    where not is_per_patient
),

form_rows as (
    select
        form_tables.table_name,
        coalesce(pieces.piece, 0) as piece,
        row_forms.row_id,
        bool_or(row_forms.holds_data or row_forms.form = '') as holds_data,
        bool_or(form_tables.is_planned and coalesce(row_forms.repeat_instrument = row_forms.form, true)) as is_planned
    from {{ ref('int_row_forms') }} as row_forms
    inner join form_tables on row_forms.event = form_tables.event and row_forms.form = form_tables.form
    left join pieces on form_tables.table_name = pieces.table_name and form_tables.form = pieces.form
    where form_tables.table_name != 'adverse_events'
        and (form_tables.table_name != 'patients' or pieces.piece is not null)
        and (row_forms.form != '' or row_forms.repeat_instrument is null)
        -- A repeating form has a row only where there is an instance.
        and (row_forms.holds_data or row_forms.instance is not null or form_tables.table_name in ('patients', 'visits'))
    group by all
),

event_answers as (
    select readings.variable_id, readings.value
    from {{ ref('int_readings') }} as readings
    inner join variables on readings.variable_id = variables.variable_id
    where variables.variable_id in (
            select members.variable_id from {{ ref('int_analysis_members') }} as members
            where members.table_name = 'adverse_events'
        )
        and variables.role is null and variables.key_part is null and variables.calculation is null
        and not readings.is_missing_code
        -- A No says that nothing happened, except on an instance that somebody has added.
        and (
            readings.flag is not false
            or (variables.code is null and variables.form in (select repeating_forms.form from repeating_forms))
        )
),

adverse_events as (
    select distinct 'adverse_events' as table_name, 0 as piece, cells.row_id, true as holds_data
    from {{ ref('int_cells') }} as cells
    semi join event_answers on cells.variable_id = event_answers.variable_id and cells.value = event_answers.value
),

-- An event with no recurring form is a visit if it is dated, if study.yml says so, or if there is no other kind.
bare_visits as (
    select event from form_tables
    where table_name = 'patients' and form in (select variables.form from variables where variables.is_visit_date)
    union
    select event from {{ ref('int_events') }}
    where is_stated_visit
    union
    select event from study_rows
    where 'visits' not in (select form_tables.table_name from form_tables)
),

patient_pieces as (
    select piece from pieces
    where table_name = 'patients'
    union
    select 0 as piece
),

-- These rows hold nothing of the piece, and stand in where no other row does.
stand_ins as (
    select 'patients' as table_name, patient_pieces.piece, study_rows.row_id
    from study_rows
    cross join patient_pieces
    where study_rows.visit_order = 1
    union all
    select 'visits' as table_name, 0 as piece, row_id from study_rows
    where event in (select bare_visits.event from bare_visits) and repeat_instrument is null
),

candidates as (
    select * from form_rows
    union all by name
    select * from adverse_events
    union all by name
    select stand_ins.*, false as holds_data from stand_ins
    anti join form_rows using (table_name, piece, row_id)
),

keyed as (
    select
        candidates.*,
        study_rows.patient_id,
        study_rows.row_order,
        if(candidates.table_name = 'patients', null, study_rows.event) as event,
        if(candidates.table_name in ('patients', 'visits'), null, coalesce(study_rows.instance, 1)) as instance,
        if(candidates.table_name = 'adverse_events', study_rows.repeat_instrument, null) as form
    from candidates
    inner join study_rows on candidates.row_id = study_rows.row_id
    where candidates.table_name = 'patients' or not study_rows.is_only_on_patient_sheet
),

contested as (
    select row_id from keyed
    where holds_data
    qualify count(*) over (partition by table_name, piece, patient_id, event, instance, form) > 1
),

fullness as (
    select row_id, count(*) as n_values from {{ ref('int_cells') }}
    where row_id in (select contested.row_id from contested)
    group by row_id
),

ranked as (
    select
        keyed.*,
        row_number() over (
            partition by keyed.table_name, keyed.piece, keyed.patient_id, keyed.event, keyed.instance, keyed.form
            order by keyed.holds_data desc, keyed.is_planned desc, fullness.n_values desc, keyed.row_order asc
        ) = 1 as is_kept
    from keyed
    left join fullness on keyed.row_id = fullness.row_id
)

select
    * exclude (is_planned, row_order),
    if(is_kept, row_number() over (partition by table_name, piece, is_kept order by row_order), null) as row_position
from ranked
