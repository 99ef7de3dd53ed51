-- One row per query: those that studymart sent, and those that an answer file shows another tool to have sent.
with stored as (
    select * exclude (is_latest) from {{ ref('stg_history__queries') }}
    where is_latest
),

answers as (
    select * from {{ ref('qry_answers') }}
),

sent as (
    select issue_id, min(sent_on) as first_sent_on from {{ ref('qry_sendings') }}
    where is_asking and not is_undone
    group by issue_id
),

answered as (
    select issue_id, min(received_on) as first_received_on from answers
    where is_answered
    group by issue_id
),

sent_elsewhere as (
    select answers.issue_id, answers.query_id, coalesce(answers.date_query, answers.received_on) as first_sent_on
    from answers
    anti join stored on answers.issue_id = stored.issue_id
    where answers.issue_id is not null
    qualify row_number() over (partition by answers.issue_id order by answers.recency) = 1
)

select
    stored.* exclude (stored.check_id, stored.latest_check_id, stored.first_sent_on),
    stored.latest_check_id as check_id,
    case
        when stored.round is null then stored.first_sent_on
        else least(coalesce(sent.first_sent_on, stored.first_sent_on), answered.first_received_on)
    end as first_sent_on,
    true as is_stored
from stored
left join sent on stored.issue_id = sent.issue_id
left join answered on stored.issue_id = answered.issue_id
-- A query whose only rounds were taken back was never sent, unless an answer shows that it reached its site.
where stored.round is null or sent.issue_id is not null or answered.issue_id is not null
union all by name
select
    case
        when sent_elsewhere.query_id is null or count(*) over (partition by sent_elsewhere.query_id) > 1
            then issues.record_id || '_' || sent_elsewhere.first_sent_on || '_' || issues.issue_id
        else sent_elsewhere.query_id
    end as query_id,
    issues.* exclude (issues.value, issues.masked_value, issues.earlier_message, issues.position),
    sent_elsewhere.first_sent_on,
    false as is_stored
from sent_elsewhere
inner join {{ ref('qry_issues') }} as issues on sent_elsewhere.issue_id = issues.issue_id
