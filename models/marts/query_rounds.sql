-- One row per round, site and form: an account in which open before + new + reopened - closed = open.
{{ config(tags='replay_queries') }}

with queries as (
    select issue_id, site, form, form_label, first_sent_on from {{ ref('qry_queries') }}
),

rounds as (
    select * from {{ ref('stg_history__rounds') }}
    where not is_undone
),

sendings as (
    select issue_id, round, status, coalesce(site, '') as site from {{ ref('qry_sendings') }}
    where is_asking and not is_undone
),

-- A round may go to some sites only. The others' queries stay open until their own next round.
site_rounds as (
    select sites.site, rounds.round, rounds.step
    from (select distinct site from sendings) as sites
    inner join rounds on rounds.sites is null or list_contains(rounds.sites, sites.site)
),

spans as (
    select
        sendings.*,
        lead(sendings.round) over same_query as next_round,
        lead(sendings.site) over same_query as next_site,
        lead(sendings.status) over same_query as next_status,
        least(site_rounds.round, next_round) as end_round
    from sendings
    asof left join site_rounds on sendings.site = site_rounds.site and sendings.round < site_rounds.round
    window same_query as (partition by sendings.issue_id order by sendings.round)
),

-- A query that was resolved and came back between two rounds is both closed and reopened in the second.
joined_up as (
    select
        *,
        (next_round = end_round and next_status != 'reopened') is true as goes_on,
        case
            when lag(next_round = end_round) over same_query and status != 'reopened' then 'open_before'
            when lag(round) over same_query is not null then 'reopened'
            -- Another tool had sent these.
            when status != 'new' and round = (select min(rounds.round) from rounds) then 'taken_over'
            else 'new'
        end as start
    from spans
    window same_query as (partition by issue_id order by round)
),

entries as (
    select
        rounds.round,
        joined_up.issue_id,
        -- An open query moves to another site with its patient.
        if(joined_up.goes_on and rounds.round = joined_up.end_round, joined_up.next_site, joined_up.site) as site,
        rounds.round = joined_up.round as is_sent,
        coalesce(rounds.round < joined_up.end_round, true) as is_open,
        not is_sent or joined_up.start = 'taken_over' as was_open,
        is_sent and joined_up.start = 'new' as is_new,
        is_sent and joined_up.start = 'reopened' as is_reopened,
        not is_open and not joined_up.goes_on as is_closed
    from joined_up
    inner join rounds on rounds.round between joined_up.round and coalesce(joined_up.end_round, rounds.round)
),

last_sites as (
    select queries.issue_id, coalesce(arg_max(sendings.site, sendings.round), any_value(queries.site), '') as site
    from queries
    left join sendings on queries.issue_id = sendings.issue_id
    group by queries.issue_id
),

resolved as (
    select distinct site_rounds.round, last_sites.issue_id, last_sites.site, true as is_resolved
    from {{ ref('stg_history__resolutions') }} as resolutions
    inner join last_sites on resolutions.issue_id = last_sites.issue_id
    asof inner join site_rounds on last_sites.site = site_rounds.site and resolutions.step < site_rounds.step
    anti join sendings on site_rounds.round = sendings.round and last_sites.issue_id = sendings.issue_id
),

happenings as (
    select * from entries
    union all by name
    select * from resolved
)

select
    rounds.round,
    rounds.sent_on,
    nullif(happenings.site, '') as site,
    queries.form,
    queries.form_label,
    count(*) filter (happenings.is_open) as n_open,
    count(*) filter (happenings.is_new) as n_new,
    count(*) filter (happenings.is_reopened) as n_reopened,
    count(*) filter (happenings.is_resolved) as n_resolved,
    median(rounds.sent_on - queries.first_sent_on) filter (happenings.is_open) as median_age_days,
    count(*) filter (happenings.was_open) as n_open_before,
    count(*) filter (happenings.is_closed) as n_closed,
    count(*) filter (happenings.is_sent) as n_sent
from happenings
inner join rounds on happenings.round = rounds.round
inner join queries on happenings.issue_id = queries.issue_id
group by all
order by all
