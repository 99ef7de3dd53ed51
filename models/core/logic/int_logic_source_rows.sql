-- One row per form on a row and place that its logic reads from: the row that holds that place's values.
with row_forms as (
    select * from {{ ref('int_row_forms') }}
),

events as (
    select event, arm, position from {{ ref('int_events') }}
),

event_forms as (
    select * from {{ ref('int_event_forms') }}
),

places as (
    select distinct
        expressions.form,
        variables.form as target_form,
        inputs.event_choice,
        inputs.instance_choice
    from {{ ref('stg_logic__inputs') }} as inputs
    inner join {{ ref('stg_logic__expressions') }} as expressions on inputs.block_id = expressions.block_id
    inner join {{ ref('int_variables') }} as variables on inputs.name = variables.name
),

-- [previous-event-name] and its like count only the events of this arm that have the field's form.
target_events as (
    select
        places.*,
        here.event,
        case places.event_choice
            when '' then here.event
            when 'previous-event-name' then arg_max(there.event, there.position) filter (there.position < here.position)
            when 'next-event-name' then arg_min(there.event, there.position) filter (there.position > here.position)
            when 'first-event-name' then arg_min(there.event, there.position)
            when 'last-event-name' then arg_max(there.event, there.position)
            else places.event_choice
        end as target_event
    from places
    cross join events as here
    left join (
        select events.*, event_forms.form from events inner join event_forms on events.event = event_forms.event
    ) as there on here.arm = there.arm and places.target_form = there.form
    group by places.form, places.target_form, places.event_choice, places.instance_choice, here.event
),

readers as (
    select
        target_events.* exclude (target_events.event),
        row_forms.row_id,
        row_forms.patient_id,
        row_forms.instance,
        target_events.event_choice = '' and target_events.instance_choice = ''
        and own_row.row_id is not null as reads_own_row
    from row_forms
    inner join target_events on row_forms.form = target_events.form and row_forms.event = target_events.event
    left join row_forms as own_row on row_forms.row_id = own_row.row_id and target_events.target_form = own_row.form
),

other_rows as (
    select
        readers.row_id,
        readers.form,
        readers.target_form,
        readers.event_choice,
        readers.instance_choice,
        readers.target_event,
        case
            when bool_and(targets.instance is null)
                and readers.instance_choice in ('', '1', 'first-instance', 'last-instance')
                then min(targets.row_id)
            when readers.instance_choice = 'first-instance' then arg_min(targets.row_id, targets.instance)
            when readers.instance_choice = 'last-instance' then arg_max(targets.row_id, targets.instance)
            when readers.instance_choice = 'previous-instance'
                then arg_max(targets.row_id, targets.instance) filter (targets.instance < readers.instance)
            when readers.instance_choice = 'next-instance'
                then arg_min(targets.row_id, targets.instance) filter (targets.instance > readers.instance)
            else min(targets.row_id) filter (targets.instance = try_cast(readers.instance_choice as integer))
        end as source_row_id,
        -- Nothing says which is meant: of several instances that the logic does not choose from, or of duplicate rows.
        (readers.instance_choice = '' and count(targets.instance) > 0)
        or count(targets.row_id) > count(distinct coalesce(targets.instance, 0)) as is_unclear
    from readers
    left join row_forms as targets
        on readers.patient_id = targets.patient_id and readers.target_event = targets.event
        and readers.target_form = targets.form
    where not readers.reads_own_row
    group by
        readers.row_id, readers.form, readers.target_form,
        readers.event_choice, readers.instance_choice, readers.target_event
)

select
    row_id,
    form,
    target_form,
    event_choice,
    instance_choice,
    row_id as source_row_id,
    false as is_unknown,
    false as is_outside_event
from readers
where reads_own_row
union all
select
    other_rows.* exclude (other_rows.target_event, other_rows.is_unclear),
    -- An event that no record has may have been left out of the export.
    other_rows.is_unclear
    or (
        other_rows.event_choice != ''
        and other_rows.target_event not in (select row_forms.event from row_forms where row_forms.row_id > 0)
    ) is true as is_unknown,
    other_rows.event_choice = '' and other_rows.source_row_id is null and event_forms.form is null as is_outside_event
from other_rows
left join event_forms on other_rows.target_event = event_forms.event and other_rows.target_form = event_forms.form
