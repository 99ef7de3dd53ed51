-- One row per site that has been sent a query: how much it has answered, and how soon.
{{ config(tags='replay_queries') }}

with sendings as (
    select * from {{ ref('qry_sendings') }}
    where is_asking and not is_undone
),

replies as (
    select
        remarks.issue_id,
        min(remarks.said_on) as first_said_on,
        max(coalesce(same_day.round, remarks.round)) as last_round
    from {{ ref('qry_remarks') }} as remarks
    left join {{ ref('stg_history__rounds') }} as rounds on remarks.round = rounds.round
    -- A query that went out twice in a day, before any answer, can be answered on either sheet.
    left join sendings as same_day
        on remarks.issue_id = same_day.issue_id
        and rounds.sent_on = same_day.sent_on
        and remarks.round < same_day.round
        and remarks.step > same_day.step
    where remarks.party = 'site'
    group by remarks.issue_id
),

queries as (
    select
        issue_id,
        site,
        min(sent_on) as first_sent_on,
        max(sent_on) as last_sent_on,
        max(round) as last_round,
        max(round) = max(max(round)) over (partition by site) as is_in_last_round,
        -- A patient may have moved to another site since.
        max(round) = max(max(round)) over (partition by issue_id) as is_asked_here
    from sendings
    group by issue_id, site
)

select
    queries.site,
    count(*) as n_queries,
    count(replies.issue_id) as n_answered,
    median(greatest(0, replies.first_said_on - queries.first_sent_on)) filter (replies.issue_id is not null)
        as median_days_to_answer,
    max(queries.last_round) as last_round,
    max(queries.last_sent_on) as last_sent_on,
    count(*) filter (queries.is_in_last_round and replies.last_round >= queries.last_round) as n_answered_last_round,
    count(*) filter (
        queries.is_asked_here and states.outcome = 'open' and coalesce(replies.last_round, 0) < queries.last_round
    ) as n_awaited
from queries
inner join {{ ref('qry_states') }} as states on queries.issue_id = states.issue_id
left join replies on queries.issue_id = replies.issue_id
group by queries.site
order by queries.site
