-- One row per blank cell of an analysis table, with the reason.
{{ config(alias='missing_reasons', materialized='portable_view') }}

with columns as (
    select * from {{ ref('int_analysis_columns') }}
    where not is_key
),

analysis_rows as (
    select * from {{ ref('int_analysis_rows') }}
),

members as (
    select * from {{ ref('int_analysis_members') }}
),

started_forms as (
    select row_id, patient_id, form from {{ ref('int_row_forms') }}
    where is_started
),

hidden_fields as (
    select row_id, subject as field from {{ ref('int_logic') }}
    where purpose = 'branching' and result = 'false'
),

-- A time-invariant field that no row answers is explained by the started form that came nearest to asking it.
unanswered as (
    select
        analysis_rows.row_position,
        members.field,
        arg_min(started_forms.row_id, hidden_fields.field is not null) as row_id
    from members
    inner join started_forms on members.form = started_forms.form
    inner join analysis_rows
        on started_forms.patient_id = analysis_rows.patient_id and analysis_rows.table_name = 'patients'
    left join hidden_fields on started_forms.row_id = hidden_fields.row_id and members.field = hidden_fields.field
    where members.is_per_patient
    group by analysis_rows.row_position, members.field
),

grid as (
    select members.table_name, sources.row_position, members.variable_id, members.field, members.form, sources.row_id
    from members
    inner join {{ ref('int_analysis_source_rows') }} as sources
        on members.table_name = sources.table_name and members.piece = sources.piece
    where sources.is_kept and not members.is_per_patient
    union all
    select
        members.table_name,
        analysis_rows.row_position,
        members.variable_id,
        members.field,
        members.form,
        coalesce(answers.row_id, unanswered.row_id) as row_id
    from members
    inner join analysis_rows on members.table_name = analysis_rows.table_name
    left join {{ ref('int_analysis_first_answers') }} as answers
        on analysis_rows.row_position = answers.row_position and members.field = answers.field
    left join unanswered on analysis_rows.row_position = unanswered.row_position and members.field = unanswered.field
    where members.is_per_patient
),

entered as (
    select
        grid.table_name,
        grid.row_position,
        grid.variable_id,
        case
            when boxes.code is not null then boxes.code
            when readings.is_missing_code then regexp_replace(cells.value, '^(-?\d+)\.0$', '\1')
        end as missing_code,
        case
            when missing_code is not null then 'missing_code'
            when readings.is_unreadable then 'unreadable'
            when started_forms.form is null then 'form_not_started'
            when hidden_fields.field is not null then 'hidden_by_logic'
            else 'missing'
        end as reason
    from grid
    left join {{ ref('int_cells') }} as cells on grid.row_id = cells.row_id and grid.variable_id = cells.variable_id
    left join {{ ref('int_analysis_values') }} as readings
        on cells.variable_id = readings.variable_id and cells.value = readings.value
    left join {{ ref('int_analysis_blank_boxes') }} as boxes on grid.row_id = boxes.row_id and grid.field = boxes.field
    left join started_forms on grid.row_id = started_forms.row_id and grid.form = started_forms.form
    left join hidden_fields on grid.row_id = hidden_fields.row_id and grid.field = hidden_fields.field
    where readings.shown is null or boxes.field is not null
),

found as (
    select * from entered
    union all
    select
        table_name,
        row_position,
        variable_id,
        null as missing_code,
        case when text != '' then 'unreadable' else 'missing' end as reason
    from {{ ref('int_derived_cells') }}
    where shown is null
),

blanks as (
    select columns.table_name, columns.whole_table, columns.name, found.* exclude (found.table_name)
    from found
    inner join columns on found.table_name = columns.whole_table and found.variable_id = columns.variable_id
    union all by name
    select columns.table_name, columns.whole_table, columns.name, analysis_rows.row_position, 'missing' as reason
    from columns
    inner join analysis_rows on columns.whole_table = analysis_rows.table_name
    where
        case columns.role
            when 'event_label' then analysis_rows.event_label is null
            when 'visit_day' then analysis_rows.visit_day is null
            when 'site' then analysis_rows.site is null
            when 'arm' then analysis_rows.arm is null
            when 'start_date' then analysis_rows.start_date is null
        end
)

select
    blanks.table_name,
    analysis_rows.record_id,
    analysis_rows.event,
    analysis_rows.instance,
    blanks.name as field,
    blanks.reason,
    blanks.missing_code as code,
    missing_codes.label,
    analysis_rows.form,
    cast(blanks.row_position as integer) as row_position
from blanks
inner join analysis_rows
    on blanks.whole_table = analysis_rows.table_name and blanks.row_position = analysis_rows.row_position
left join {{ ref('int_analysis_missing_codes') }} as missing_codes
    on blanks.variable_id = missing_codes.variable_id and blanks.missing_code = missing_codes.code
