-- One row per query of the last round, as its site's sheet shows it.
{{ config(materialized='portable_view') }}

with last_round as (
    select * from {{ source('history', 'rounds') }}
    order by round desc
    limit 1
)

select
    sendings.query_id,
    last_round.round,
    last_round.sent_on,
    sendings.status,
    case
        when sendings.status = 'new' then 'New'
        when sendings.status = 'reopened' then 'Reopened: it had been closed, but the data changed'
        when states.cc_conclusion = 2 then 'Repeated: the coordinating centre has not closed it'
        when states.corrected = 1 then 'Repeated: answered as corrected, but it still fails'
        when states.corrected = 2 and findings.check_id like 'missing_%'
            then 'Repeated: a missing value cannot be confirmed'
        when states.corrected = 0 then 'Repeated: not corrected; awaits the coordinating centre'
        else 'Repeated: first sent ' || queries.first_sent_on
    end as status_note,
    findings.* exclude (findings.value),
    events.event_id,
    events.arm
from {{ source('history', 'sendings') }} as sendings
inner join last_round on sendings.round = last_round.round
inner join {{ source('history', 'queries') }} as queries on sendings.query_id = queries.query_id
inner join {{ ref('findings') }} as findings on queries.issue_id = findings.issue_id
left join {{ ref('qry_states') }} as states on queries.issue_id = states.issue_id
left join {{ ref('int_events') }} as events on findings.event = events.event
