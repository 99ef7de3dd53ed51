-- One row per thing that happened to a query, an issue or the history, with who did it, when and why.
{{ config(materialized='portable_view') }}

with queries as (
    select * from {{ ref('stg_history__queries') }}
),

rounds as (
    select * from {{ ref('stg_history__rounds') }}
),

steps as (
    select * from {{ ref('stg_history__steps') }}
),

last_queries as (
    select * exclude (round, message) from queries
    where is_latest
),

of_rounds as (
    select
        step,
        'round' as action,
        round,
        sent_on as day,
        'To ' || coalesce(array_to_string(sites, ', '), 'all sites') as detail
    from rounds
    union all by name
    select undo_step as step, 'undo' as action, round from rounds
    where is_undone
),

sent as (
    select
        queries.* exclude (queries.site, queries.round, queries.message),
        sendings.step,
        case when sendings.is_asking then 'sent' else 'withdrawal_sent' end as action,
        sendings.round,
        sendings.sent_on as day,
        sendings.site,
        sendings.message,
        sendings.masked_value,
        coalesce(sendings.status_note, sendings.status) as detail
    from {{ ref('qry_sendings') }} as sendings
    inner join queries on sendings.query_id = queries.query_id
    union all by name
    select * exclude (round), 0 as step, 'sent_elsewhere' as action, first_sent_on as day
    from queries
    where round is null
),

said as (
    select
        last_queries.* exclude (last_queries.query_id, last_queries.record_id),
        coalesce(remarks.query_id, last_queries.query_id) as query_id,
        coalesce(last_queries.record_id, remarks.record_id) as record_id,
        remarks.step,
        case
            when remarks.is_unclear then 'unclear_answer'
            when remarks.party = 'site' and remarks.choice is null then 'comment'
            when remarks.party = 'site' then 'answer'
            when remarks.choice is null then 'note'
            else 'conclusion'
        end as action,
        remarks.round,
        remarks.said_on as day,
        coalesce(remarks.signature, remarks.party) as author,
        remarks.remark as detail,
        remarks.file_name || ', line ' || remarks.line as source_file
    from {{ ref('qry_remarks') }} as remarks
    left join last_queries on remarks.issue_id = last_queries.issue_id
),

decided as (
    select decisions.*, decisions.decision as action, last_queries.query_id
    from {{ ref('stg_history__decisions') }} as decisions
    left join last_queries on decisions.issue_id = last_queries.issue_id
    union all by name
    select own.*, 'add' as action, 'manual' as check_id, last_queries.query_id
    from {{ ref('stg_history__own_queries') }} as own
    left join last_queries on own.issue_id = last_queries.issue_id
),

resolved as (
    select last_queries.*, resolutions.step, 'resolved' as action, resolutions.resolved_on as day
    from {{ ref('stg_history__resolutions') }} as resolutions
    inner join last_queries on resolutions.issue_id = last_queries.issue_id
),

renamed as (
    select
        step,
        'rule_renamed' as action,
        check_id,
        'It was ' || lag(rule_id) over same_rule as detail
    from {{ ref('stg_history__rules') }}
    window same_rule as (partition by rule_key order by step)
    qualify rule_id != lag(rule_id) over same_rule
),

happenings as (
    select * from of_rounds
    union all by name
    select * from sent
    union all by name
    select * from said
    union all by name
    select * from decided
    union all by name
    select * from resolved
    union all by name
    select * from renamed
    union all by name
    select step, 'restore' as action from steps
    where command = 'restore'
)

select
    happenings.step,
    steps.done_at,
    steps.done_by,
    coalesce(happenings.day, cast(steps.done_at as date)) as day,
    happenings.action,
    happenings.author,
    happenings.detail,
    steps.reason,
    happenings.round,
    happenings.query_id,
    happenings.issue_id,
    happenings.site,
    happenings.record_id,
    happenings.event_label,
    happenings.form_label,
    happenings.instance,
    happenings.field,
    happenings.masked_value,
    happenings.check_id,
    happenings.message,
    states.outcome,
    happenings.source_file
from happenings
left join steps on happenings.step = steps.step
left join {{ ref('qry_states') }} as states on happenings.issue_id = states.issue_id
order by happenings.step, happenings.query_id nulls first, happenings.issue_id, happenings.action
