-- One row per query and round whose sheet held it, in the rounds that were taken back too.
{{ config(materialized='portable_view') }}

select
    queries.issue_id,
    sendings.*,
    rounds.step,
    rounds.sent_on,
    -- The other rows tell the site that a query is withdrawn.
    sendings.status != 'withdrawn' as is_asking,
    undos.round is not null as is_undone
from {{ source('history', 'sendings') }} as sendings
inner join {{ source('history', 'queries') }} as queries on sendings.query_id = queries.query_id
inner join {{ source('history', 'rounds') }} as rounds on sendings.round = rounds.round
left join {{ source('history', 'undos') }} as undos on sendings.round = undos.round
