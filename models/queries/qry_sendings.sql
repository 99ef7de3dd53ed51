-- One row per query and round whose sheet held it, in the rounds that were taken back too.
{{ config(materialized='portable_view') }}

select
    queries.issue_id,
    sendings.*,
    rounds.step,
    rounds.sent_on,
    -- The other rows tell the site that a query is withdrawn.
    sendings.status != 'withdrawn' as is_asking,
    rounds.is_undone
from {{ ref('stg_history__sendings') }} as sendings
inner join {{ ref('stg_history__queries') }} as queries on sendings.query_id = queries.query_id
inner join {{ ref('stg_history__rounds') }} as rounds on sendings.round = rounds.round
