-- One row per variable that a formula reads, or per item of a score.
select derived_id, input_id, name, event_choice, instance_choice, points, minimum, maximum, is_reversed
from {{ source('raw', 'derived_inputs') }}
