-- One row per query ever sent, with its age and outcome.
{{ config(tags='replay_queries') }}

with sent as (
    select issue_id, min(round) as first_round, max(round) as last_round, max(sent_on) as last_sent_on
    from {{ ref('qry_sendings') }}
    where is_asking and not is_undone
    group by issue_id
),

comments as (
    select
        issue_id,
        arg_max(comment, recency) filter (party = 'site') as site_note,
        arg_max(comment, recency) filter (party = 'centre') as cc_note
    from {{ ref('qry_remarks') }}
    group by issue_id
),

today as (
    select greatest(as_of, (select max(sent.last_sent_on) from sent)) as as_of
    from {{ ref('stg_study') }}
)

select
    queries.query_id,
    queries.issue_id,
    queries.record_id,
    queries.site,
    queries.event,
    queries.event_label,
    queries.form,
    queries.form_label,
    queries.instance,
    queries.field,
    queries.check_id,
    queries.message,
    sent.first_round,
    sent.last_round,
    queries.first_sent_on,
    coalesce(sent.last_sent_on, queries.first_sent_on) as last_sent_on,
    states.outcome,
    states.closed_on,
    greatest(0, coalesce(states.closed_on, today.as_of) - queries.first_sent_on) as age_days,
    states.corrected,
    comments.site_note,
    states.cc_conclusion,
    comments.cc_note
from {{ ref('qry_queries') }} as queries
cross join today
inner join {{ ref('qry_states') }} as states on queries.issue_id = states.issue_id
left join sent on queries.issue_id = sent.issue_id
left join comments on queries.issue_id = comments.issue_id
order by queries.first_sent_on, queries.query_id
