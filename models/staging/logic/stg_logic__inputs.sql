-- One row per block of expressions and value that they read.
select block_id, input_id, spelling, name, event_choice, instance_choice, needs_form_in_event
from {{ source('raw', 'expression_inputs') }}
