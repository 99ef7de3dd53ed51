-- One row per form and distinct expression, compiled to SQL.
select expression_id, block_id, form, sql, input_ids, needed_input_ids
from {{ source('raw', 'expressions') }}
