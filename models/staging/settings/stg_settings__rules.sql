-- One row per rule and SQL check of the study's own.
select rule_id, form, event, field, message, reads_only_exported_fields
from {{ source('raw', 'rules') }}
