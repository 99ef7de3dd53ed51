-- A check that logic cannot write, because it compares all instances of a form.
select
    record_id,
    redcap_event_name as event,
    redcap_repeat_instance as instance,
    'drug' as field,
    drug as value,
    'This drug is already listed; please remove one entry' as message
from {{ ref('forms__medication') }}
where drug is not null
qualify row_number() over (partition by record_id, drug order by redcap_repeat_instance) > 1
