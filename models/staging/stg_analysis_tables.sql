-- One row per repeating form or event, with its analysis table.
select table_name, form, event
from {{ source('raw', 'analysis_tables') }}
