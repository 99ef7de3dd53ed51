-- One row per finding and reason why the export cannot show that it is true.
with study as (
    select has_forms, exit_fields from {{ ref('stg_study') }}
),

results as (
    select * from {{ ref('check_results') }}
),

rests_on as (
    select * from {{ ref('finding_cells') }}
),

fields as (
    select field, form, role, is_required, is_unshown from {{ ref('int_fields') }}
),

study_rows as (
    select * from {{ ref('int_rows') }}
),

missing_values as (
    select row_id, form, field, check_id from results
    where check_id = 'missing_value'
),

missing_forms as (
    select row_id, form, field, check_id from results
    where check_id = 'missing_form'
),

-- Emptied by export rights, or a checkbox with some of its boxes left out.
unshown_fields as (
    select field from fields
    where is_unshown
),

unshown_forms as (
    select form from {{ ref('stg_forms') }}
    where is_unshown
    union
    select form from fields
    where is_required
    group by form
    having bool_and(is_unshown)
),

doubtful_codes as (
    select cells.row_id, variables.field
    from {{ ref('int_cells') }} as cells
    inner join {{ ref('int_variables') }} as variables on cells.variable_id = variables.variable_id
    where variables.has_doubtful_na and cells.value = 'NA'
),

-- Where files have different columns, a row shows only the fields of the files that hold it.
row_files as (
    select row_id, file_id from {{ ref('int_source_rows') }}
    where (select count(distinct each.layout_id) from {{ ref('int_source_rows') }} as each) > 1
),

file_fields as (
    select distinct file_id, form, field from {{ ref('stg_columns') }}
    where field is not null and role is distinct from 'record'
),

needed_cells as (
    select row_id, form, field, check_id, cell_row_id, cell_field from rests_on
    union all
    select missing_forms.*, missing_forms.row_id as cell_row_id, fields.field as cell_field
    from missing_forms
    inner join fields on missing_forms.form = fields.form and fields.is_required
),

in_other_files as (
    select needed_cells.row_id, needed_cells.form, needed_cells.field, needed_cells.check_id
    from needed_cells
    semi join file_fields as exported on needed_cells.cell_field = exported.field
    inner join row_files on needed_cells.cell_row_id = row_files.row_id
    left join file_fields on row_files.file_id = file_fields.file_id and needed_cells.cell_field = file_fields.field
    group by
        needed_cells.row_id, needed_cells.form, needed_cells.field, needed_cells.check_id,
        needed_cells.cell_row_id, needed_cells.cell_field
    having count(file_fields.field) = 0
),

absent_visits as (
    select row_forms.row_id, row_forms.event
    from {{ ref('int_row_forms') }} as row_forms
    inner join {{ ref('int_events') }} as events on row_forms.event = events.event
    where row_forms.row_id < 0 and row_forms.form = '' and events.is_defined and not events.is_always_expected
),

unshown_exits as (
    select unnest(exit_fields) as field from study
    except
    select field from fields
    where not is_unshown
),

unknown_visits as (
    -- An event that is due for several records and that none has was most likely left out of the export.
    select row_id, 'event_not_in_export' as reason
    from absent_visits
    where event not in (select study_rows.event from study_rows where study_rows.repeat_instrument is null)
    qualify count(*) over (partition by event) >= 3
    union all
    select row_id, 'exit_not_in_export' as reason
    from absent_visits
    where exists (select 1 from unshown_exits)
),

-- A report without the repeat or event columns gives many records several rows.
rows_per_key as (
    select count(*) as n_rows, count(distinct file_name) as n_files
    from study_rows
    where record_id is not null
    group by patient_id, event
),

lost_keys as (
    select count(*) filter (n_rows > n_files) as n_repeated
    from rows_per_key
    having
        n_repeated >= 3
        and (select study.has_forms from study)
        and not exists (select 1 from fields where fields.role = 'repeat_instance')
        and (2 * n_repeated > count(*) or not exists (select 1 from fields where fields.role = 'status'))
)

select missing_values.*, 'field_not_shown' as reason
from missing_values
semi join unshown_fields on missing_values.field = unshown_fields.field
union
select missing_forms.*, 'form_not_shown' as reason
from missing_forms
semi join unshown_forms on missing_forms.form = unshown_forms.form
union
select rests_on.row_id, rests_on.form, rests_on.field, rests_on.check_id, 'na_may_be_blank' as reason
from rests_on
semi join doubtful_codes on rests_on.cell_row_id = doubtful_codes.row_id and rests_on.cell_field = doubtful_codes.field
union
select *, 'row_not_in_file' as reason from in_other_files
union
select missing_values.*, unknown_visits.reason
from missing_values
inner join unknown_visits on missing_values.row_id = unknown_visits.row_id
union
select missing_forms.*, unknown_visits.reason
from missing_forms
inner join unknown_visits on missing_forms.row_id = unknown_visits.row_id
union
select row_id, form, field, check_id, 'keys_not_in_export' as reason
from results
where check_id = 'duplicate_visit' and exists (select 1 from lost_keys)
