-- What the checks do not ask because the export cannot show it, and what would let them find more.
-- The loaders name absent fields themselves.
with withheld as (
    select withheld.*, row_forms.event
    from {{ ref('withheld_as_unknown') }} as withheld
    inner join {{ ref('int_row_forms') }} as row_forms on withheld.row_id = row_forms.row_id and row_forms.form = ''
    semi join {{ ref('check_results') }} as results
        on withheld.row_id = results.row_id and withheld.form = results.form and withheld.check_id = results.check_id
        and withheld.field is not distinct from results.field and results.is_asked_for
)

select
    reason as kind,
    event as subject,
    'It is due for ' || count(distinct row_id) || ' records, but no record has it, so it may have been left out of '
    || 'the export and is not asked for. If it was not, give it expected: true in study.yml.' as message
from withheld
where reason = 'event_not_in_export'
group by reason, event
union all
select
    reason as kind,
    'schedule' as subject,
    count(distinct row_id) || ' overdue visits are not asked for, because the export lacks a field that says whether '
    || 'the patient has left. Export the fields under schedule.exit too.' as message
from withheld
where reason = 'exit_not_in_export'
group by reason
union all
select
    reason as kind,
    form as subject,
    count(distinct row_id) || ' rows are not in the files that have the fields to check it by, so those raise no '
    || 'query there. Export the same records in every file.' as message
from withheld
where reason = 'row_not_in_file'
group by reason, form
union all
select
    reason as kind,
    'records' as subject,
    count(*) || ' records or visits have several rows, as in a report that leaves out the event or the repeat '
    || 'columns, so they are not queried as duplicates. Export those columns too.' as message
from withheld
where reason = 'keys_not_in_export'
group by reason
union all
select
    'more_checks' as kind,
    'required' as subject,
    'No field is required, so blanks raise no query. List fields or forms under ''required'' in study.yml.' as message
from {{ ref('stg_study') }}
where has_forms and not exists (select 1 from {{ ref('int_fields') }} as fields where fields.is_required)
union all
select
    'more_checks' as kind,
    'schedule' as subject,
    'There is no schedule, so missed and late visits raise no query. '
    || 'Add ''schedule'' and ''events'' to study.yml.' as message
from {{ ref('int_events') }}
where is_defined
having count(*) > 1
    and not (select study.has_start from {{ ref('stg_study') }} as study)
