-- One row per data access group.
select site, label, group_id
from {{ source('raw', 'sites') }}
