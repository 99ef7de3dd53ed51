-- One row per issue and time that it was held, released or withdrawn.
select *, row_number() over (partition by issue_id order by step desc) = 1 as is_latest
from {{ source('history', 'decisions') }}
