-- One row per time that a queried problem was found gone.
select issue_id, step, resolved_on
from {{ source('history', 'resolutions') }}
