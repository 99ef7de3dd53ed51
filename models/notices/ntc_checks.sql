-- What the checks could not evaluate, and what would let them find more.
with fields as (
    select * from {{ ref('int_fields') }}
)

select
    'logic_undecided' as kind,
    subject,
    'The ' || case purpose
        when 'branching' then 'branching logic'
        when 'form_display' then 'form display logic'
        else purpose
    end || ' could not be decided on ' || sum(n_undecided) || ' of ' || any_value(n_forms)
    || if(purpose = 'form_display', ' forms', ' started forms') || ', and raises nothing there. '
    || string_agg(reason, ' ' order by n_undecided desc, reason asc) || if(
        purpose = 'rule' and bool_or(reason like 'The export does not show%'),
        ' A field of another event or of a repeating form needs its place, '
        || 'as in [first-event-name][field] or [field][last-instance].',
        ''
    ) as message
from {{ ref('int_logic_doubts') }}
group by purpose, subject
union all
select
    'more_checks' as kind,
    'required' as subject,
    'No field is required, so blanks raise no query. List fields or forms under ''required'' in study.yml.' as message
from {{ source('raw', 'study') }}
where source = 'redcap' and not exists (select 1 from fields where fields.is_required)
union all
select
    'more_checks' as kind,
    'schedule' as subject,
    'There is no schedule, so missed and late visits raise no query. '
    || 'Add ''schedule'' and ''events'' to study.yml.' as message
from {{ ref('int_events') }}
where is_redcap
having count(*) > 1
    and not exists (select 1 from {{ source('raw', 'settings') }} as settings where settings.setting = 'start')
