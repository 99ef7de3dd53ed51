-- One row per name and logic that a rule has had. Its key stays the same, and its issues' ids are made from that.
select
    step,
    rule_id,
    rule_key,
    'rule:' || rule_id as check_id
from {{ source('history', 'rules') }}
