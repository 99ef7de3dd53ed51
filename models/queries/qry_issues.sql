-- One row per problem in today's data: what the checks found, and what the coordinator asks besides.
with findings as (
    select * from {{ ref('findings') }}
),

rule_keys as (
    select check_id, arg_max(rule_key, step) as rule_key
    from {{ ref('stg_history__rules') }}
    group by check_id
),

patients as (
    select record_id, max(position) as last_position from findings
    group by record_id
)

select findings.*, rule_keys.rule_key
from findings
left join rule_keys on findings.check_id = rule_keys.check_id
union all by name
select
    own.* exclude (own.is_standing),
    'manual' as check_id,
    patients.last_position + 0.5 as position
from {{ ref('qry_own_queries') }} as own
left join patients on own.record_id = patients.record_id
where own.is_standing
