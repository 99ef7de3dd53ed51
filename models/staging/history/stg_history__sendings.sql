-- One row per query and round that held it, with what the site's sheet said.
select query_id, round, value, status, site, message, masked_value, status_note, thread
from {{ source('history', 'sendings') }}
