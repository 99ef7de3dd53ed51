-- One row per query that the coordinator added, with the value that it asks about.
select
    step, issue_id, record_id, site, event, event_label, form, form_label, instance, field, message, has_row, value,
    masked_value
from {{ source('history', 'own_queries') }}
