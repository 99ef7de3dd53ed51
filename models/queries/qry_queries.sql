-- One row per query: those that studymart sent, and those that an answer file shows another tool to have sent.
with stored as (
    select * from {{ source('history', 'queries') }}
),

sent_elsewhere as (
    select answers.issue_id, answers.query_id, coalesce(answers.date_query, answers.received_on) as first_sent_on
    from {{ ref('qry_answers') }} as answers
    anti join stored on answers.issue_id = stored.issue_id
    where answers.issue_id is not null
    qualify row_number() over (partition by answers.issue_id order by answers.recency) = 1
)

select *, true as is_stored from stored
union all by name
select
    if(
        sent_elsewhere.query_id is null or count(*) over (partition by sent_elsewhere.query_id) > 1,
        findings.record_id || '_' || sent_elsewhere.first_sent_on || '_' || findings.issue_id,
        sent_elsewhere.query_id
    ) as query_id,
    findings.* exclude (findings.value, findings.masked_value, findings.earlier_message, findings.position),
    sent_elsewhere.first_sent_on,
    false as is_stored
from sent_elsewhere
inner join {{ ref('findings') }} as findings on sent_elsewhere.issue_id = findings.issue_id
