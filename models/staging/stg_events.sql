-- One row per event that the project or study.yml lists, with its planned day and window.
with stated as (
    select item as event, setting = 'visit_event' as is_stated_visit from {{ source('raw', 'settings') }}
    where setting in ('visit_event', 'other_event')
)

select events.*, stated.is_stated_visit
from {{ source('raw', 'events') }} as events
left join stated on events.event = stated.event
