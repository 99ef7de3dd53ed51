-- One row per query, as it was first sent. An issue has a second row only after an undo.
with rule_names as (
    select rule_key, arg_max(check_id, step) as check_id from {{ ref('stg_history__rules') }}
    group by rule_key
)

select
    queries.*,
    -- A rule may have been renamed since.
    coalesce(rule_names.check_id, queries.check_id) as latest_check_id,
    row_number() over (partition by queries.issue_id order by queries.round desc nulls last) = 1 as is_latest
from {{ source('history', 'queries') }} as queries
left join rule_names on queries.rule_key = rule_names.rule_key
