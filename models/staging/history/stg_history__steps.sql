-- One row per command that changed the history, with who gave it, when and why.
select step, command, done_by, done_at, reason
from {{ source('history', 'steps') }}
