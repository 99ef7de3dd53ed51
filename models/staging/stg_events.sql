-- One row per event that the project or study.yml lists, with its planned day and window.
select
    events.*,
    case
        when list_contains(settings.visit_events, events.event) then true
        when list_contains(settings.other_events, events.event) then false
    end as is_stated_visit
from {{ source('raw', 'events') }} as events
cross join {{ source('raw', 'study_settings') }} as settings
