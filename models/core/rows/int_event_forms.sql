-- One row per form that an event has: as the project or study.yml lists them, else where the data is.
-- Every event also has the nameless form, which holds a study table's variables and REDCap's own columns.
with events as (
    select event, has_listed_forms from {{ ref('int_events') }}
),

study_rows as (
    select row_id, event, repeat_instrument from {{ ref('int_rows') }}
),

seen as (
    select study_rows.event, forms_with_data.form
    from {{ ref('int_forms_with_data') }} as forms_with_data
    inner join study_rows on forms_with_data.row_id = study_rows.row_id
    union
    select event, repeat_instrument as form from study_rows
    where repeat_instrument is not null
),

event_forms as (
    select event, form from {{ ref('stg_event_forms') }}
    where is_designated
    union
    select seen.event, seen.form
    from seen
    inner join events on seen.event = events.event
    where not events.has_listed_forms
    union
    select event, '' as form from events
),

repeating as (
    select event, form from {{ ref('stg_event_forms') }}
    where is_repeating
    union
    select event, repeat_instrument as form from study_rows
)

select
    event_forms.event,
    event_forms.form,
    repeating.form is not null as is_repeating
from event_forms
left join repeating on event_forms.event = repeating.event and event_forms.form = repeating.form
