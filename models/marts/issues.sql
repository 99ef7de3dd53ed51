-- One row per problem in today's data.
-- A round does not change a status: an issue is `repeated` once a later run has found it again.
{{ config(tags='replay_queries') }}

with sent_since_the_run as (
    select sendings.issue_id, arg_min(sendings.status, sendings.round) as status
    from {{ ref('qry_sendings') }} as sendings
    inner join {{ ref('stg_study') }} as study on sendings.step >= study.step
    where sendings.is_asking and not sendings.is_undone
    group by sendings.issue_id
)

select
    found.issue_id,
    found.record_id,
    found.site,
    found.event,
    found.event_label,
    found.form,
    found.form_label,
    found.instance,
    found.field,
    found.value,
    found.check_id,
    found.message,
    case
        when states.status = 'repeated' then coalesce(sent_since_the_run.status, states.status)
        else coalesce(states.status, 'new')
    end as status
from {{ ref('qry_issues') }} as found
left join {{ ref('qry_states') }} as states on found.issue_id = states.issue_id
left join sent_since_the_run on found.issue_id = sent_since_the_run.issue_id
order by found.position, found.issue_id
