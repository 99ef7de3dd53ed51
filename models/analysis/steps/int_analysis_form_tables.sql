-- One row per event and form, with the analysis table that takes its data.
with study_rows as (
    select row_id, event, repeat_instrument, instance from {{ ref('int_rows') }}
),

events as (
    select event, arm from {{ ref('int_events') }}
),

event_forms as (
    select event, form from {{ ref('int_event_forms') }}
),

variables as (
    select * from {{ ref('int_variables') }}
),

own_tables as (
    select table_name, form, event from {{ ref('stg_analysis_tables') }}
),

-- A study table's rows of one visit have a table that names no event, and serves them all.
repeating_events as (
    select events.event, own_tables.table_name
    from events
    inner join own_tables on events.event = coalesce(own_tables.event, events.event)
    where own_tables.form is null
),

forms as (
    select distinct form from variables
    where not is_key and coalesce(role, '') not in ('site', 'survey_identifier')
),

seen as (
    select study_rows.event, forms_with_data.form
    from {{ ref('int_forms_with_data') }} as forms_with_data
    inner join study_rows on forms_with_data.row_id = study_rows.row_id
),

-- A stray entry does not change a form's table. The data decides only for a form that the set-up puts nowhere.
planned as (
    select event, form from event_forms
    union
    select event, form from seen
    where form not in (select event_forms.form from event_forms)
),

recurring_forms as (
    select planned.form
    from planned
    inner join events on planned.event = events.event
    group by planned.form, events.arm
    having count(*) > 1
    union
    select '' as form from variables
    where role = 'event'
),

places as (
    select event, form, true as is_planned from planned
    union
    select seen.event, seen.form, false as is_planned
    from seen
    anti join planned on seen.event = planned.event and seen.form = planned.form
    union
    -- A form that nobody has filled in yet still has its columns.
    select null as event, form, true as is_planned from forms
    where form not in (select planned.form from planned)
)

select
    places.event,
    places.form,
    places.is_planned,
    case
        when own_tables.table_name is not null then own_tables.table_name
        when repeating_events.table_name is not null then repeating_events.table_name
        when places.form in (select recurring_forms.form from recurring_forms) then 'visits'
        else 'patients'
    end as table_name
from places
inner join forms on places.form = forms.form
left join own_tables on places.form = own_tables.form
left join repeating_events on places.event = repeating_events.event
