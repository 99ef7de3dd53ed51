-- One row per query, as it was first sent. An issue has a second row only after an undo.
select
    query_id, issue_id, record_id, site, event, event_label, form, form_label, instance, field, check_id, message,
    has_row, first_sent_on, round, rule_key
from {{ source('history', 'queries') }}
