-- One row per expression and field or rule that it serves.
select expression_id, purpose, subject, unevaluated_part
from {{ source('raw', 'expression_uses') }}
