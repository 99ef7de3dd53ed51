-- One row per form on a row and block of expressions, with the inputs that are not blank.
-- An input that cannot be known is chr(31), which no cell holds.
with blocks as (
    select distinct block_id, form from {{ ref('stg_logic__expressions') }}
),

inputs as (
    select
        inputs.*,
        blocks.form,
        variables.variable_id,
        variables.form as target_form
    from {{ ref('stg_logic__inputs') }} as inputs
    inner join blocks on inputs.block_id = blocks.block_id
    left join {{ ref('int_variables') }} as variables on inputs.name = variables.name
),

row_forms as (
    select * from {{ ref('int_row_forms') }}
    where form in (select blocks.form from blocks)
),

sources as not materialized (
    select * from {{ ref('int_logic_source_rows') }}
),

-- In a study table, what cannot change holds at every visit. REDCap's logic reads each event as it is.
cells as not materialized (
    select row_id, variable_id, value from {{ ref('int_cells') }}
    union all
    select filled.row_id, filled.variable_id, filled.value
    from {{ ref('int_filled_cells') }} as filled
    semi join {{ ref('int_variables') }} as variables
        on filled.variable_id = variables.variable_id and variables.is_asked_once
),

input_readings as (
    select inputs.*, readings.value, readings.standard_text
    from inputs
    inner join {{ ref('int_readings') }} as readings on inputs.variable_id = readings.variable_id
),

-- Picked out first, since far fewer cells hold an input than there are rows times inputs.
input_cells as materialized (
    select cells.row_id as source_row_id, input_readings.*
    from cells
    inner join input_readings on cells.variable_id = input_readings.variable_id and cells.value = input_readings.value
),

field_values as (
    select sources.row_id, input_cells.block_id, input_cells.input_id, input_cells.standard_text as value
    from input_cells
    inner join sources using (source_row_id, form, target_form, event_choice, instance_choice)
    where not sources.is_unknown
    union all
    select sources.row_id, inputs.block_id, inputs.input_id, chr(31) as value
    from sources
    inner join inputs using (form, target_form, event_choice, instance_choice)
    where (sources.is_unknown or sources.is_outside_event) and (sources.is_unknown or inputs.needs_form_in_event)
),

events as (
    select
        *,
        row_number() over arm_events as event_number,
        lag(event, 1, '') over arm_events as previous_event,
        lead(event, 1, '') over arm_events as next_event,
        first_value(event) over arm_events as first_event,
        arg_max(event, position) over (partition by arm) as last_event
    from {{ ref('int_events') }}
    window arm_events as (partition by arm order by position)
),

smart_values as (
    select
        row_forms.row_id,
        inputs.block_id,
        inputs.input_id,
        coalesce(case inputs.name
            when 'record-name' then row_forms.record_id
            when 'record-dag-name' then row_forms.site
            when 'record-dag-label' then sites.label
            when 'record-dag-id' then sites.group_id
            when 'event-name' then nullif(events.event, '')
            when 'event-label' then events.label
            when 'event-id' then events.event_id
            when 'event-number' then cast(events.event_number as varchar)
            when 'previous-event-name' then events.previous_event
            when 'next-event-name' then events.next_event
            when 'first-event-name' then nullif(events.first_event, '')
            when 'last-event-name' then nullif(events.last_event, '')
            when 'arm-number' then cast(events.arm as varchar)
            when 'arm-label' then events.arm_label
            when 'instrument-name' then row_forms.form
            when 'current-instance' then cast(row_forms.instance as varchar)
            when 'previous-instance' then lag(cast(row_forms.instance as varchar), 1, '') over instances
            when 'next-instance' then lead(cast(row_forms.instance as varchar), 1, '') over instances
            when 'first-instance' then cast(first_value(row_forms.instance) over instances as varchar)
            when 'last-instance' then cast(max(row_forms.instance) over same_form as varchar)
        end, chr(31)) as value
    from row_forms
    inner join inputs on row_forms.form = inputs.form and inputs.variable_id is null
    inner join events on row_forms.event = events.event
    left join {{ ref('stg_sites') }} as sites on row_forms.site = sites.site
    window
        same_form as (partition by row_forms.patient_id, row_forms.event, inputs.block_id, inputs.input_id),
        instances as (same_form order by row_forms.instance)
),

input_values as (
    select * from field_values
    union all
    select * from smart_values
),

-- Two lists, as a map takes many times longer to make.
gathered as (
    select row_id, block_id, list(input_id) as input_ids, list(value) as input_values
    from input_values
    group by row_id, block_id
)

select
    blocks.block_id,
    row_forms.row_id,
    gathered.input_ids,
    gathered.input_values
from row_forms
inner join blocks on row_forms.form = blocks.form
left join gathered on row_forms.row_id = gathered.row_id and blocks.block_id = gathered.block_id
order by blocks.block_id
