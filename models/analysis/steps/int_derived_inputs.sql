-- One row per input of a derived variable on each of its rows: the cell that it reads, or a value that names the row.
with derived as (
    select * from {{ ref('int_derived_variables') }}
),

analysis_rows as not materialized (
    select * from {{ ref('int_analysis_rows') }}
),

events as (
    select event, arm, position, is_date from {{ ref('int_events') }}
),

holders as (
    select table_name, name, variable_id, form from {{ ref('int_analysis_members') }}
    where not is_repeat
    union all
    select table_name, name, variable_id, null as form from derived
),

inputs as (
    select
        derived.table_name,
        inputs.derived_id,
        inputs.input_id,
        inputs.event_choice,
        inputs.instance_choice,
        coalesce(variables.role, inputs.name) as meaning,
        holders.variable_id,
        holders.form,
        holders.table_name as source_table
    from {{ ref('stg_settings__derived_inputs') }} as inputs
    inner join derived on inputs.derived_id = derived.derived_id
    left join holders on inputs.name = holders.name
    left join {{ ref('int_variables') }} as variables on inputs.name = variables.name
    qualify
        row_number() over (
            partition by derived.table_name, inputs.derived_id, inputs.input_id
            order by
                holders.table_name = derived.table_name and inputs.event_choice = '' desc,
                holders.table_name in ('patients', 'visits') desc,
                holders.table_name
        ) = 1
),

readers as not materialized (
    select
        inputs.*,
        analysis_rows.* exclude (analysis_rows.table_name, analysis_rows.form),
        inputs.source_table = inputs.table_name
        and (inputs.table_name = 'patients' or inputs.event_choice || inputs.instance_choice = '') as reads_own_row
    from inputs
    inner join analysis_rows on inputs.table_name = analysis_rows.table_name
),

-- As in REDCap, [previous-event-name] and its like count the arm's events that have the form, attended or not.
-- Visits that are known by their date are the patient's own.
steps as (
    select readers.table_name, readers.row_position, readers.derived_id, readers.input_id, form_tables.event
    from readers
    inner join {{ ref('int_analysis_form_tables') }} as form_tables
        on readers.source_table = form_tables.table_name and coalesce(readers.form = form_tables.form, true)
    inner join events on form_tables.event = events.event and coalesce(readers.arm_number, 1) = events.arm
    where readers.event_choice like '%-event-name' and form_tables.is_planned
        and not events.is_date and events.event != ''
    union all
    select readers.table_name, readers.row_position, readers.derived_id, readers.input_id, own_rows.event
    from readers
    inner join analysis_rows as own_rows
        on readers.source_table = own_rows.table_name and readers.patient_id = own_rows.patient_id
    where readers.event_choice like '%-event-name'
),

targets as (
    select
        table_name,
        row_position,
        derived_id,
        input_id,
        case readers.event_choice
            when 'previous-event-name' then arg_max(there.event, there.position) filter (there.position < here.position)
            when 'next-event-name' then arg_min(there.event, there.position) filter (there.position > here.position)
            when 'first-event-name' then arg_min(there.event, there.position)
            when 'last-event-name' then arg_max(there.event, there.position)
        end as target_event
    from readers
    inner join steps using (table_name, row_position, derived_id, input_id)
    inner join events as there on steps.event = there.event
    left join events as here on readers.event = here.event
    group by table_name, row_position, derived_id, input_id, readers.event_choice
),

other_rows as (
    select
        readers.table_name,
        readers.row_position,
        readers.derived_id,
        readers.input_id,
        case readers.instance_choice
            when 'last-instance' then max(others.row_position)
            when 'previous-instance' then max(others.row_position) filter (others.instance < readers.instance)
            when 'next-instance' then min(others.row_position) filter (others.instance > readers.instance)
            when 'first-instance' then min(others.row_position)
            -- Nothing says which of several instances is meant.
            when '' then if(count(*) = 1, min(others.row_position), null)
            else min(others.row_position)
                filter (coalesce(others.instance, 1) = try_cast(readers.instance_choice as integer))
        end as source_position
    from readers
    left join targets using (table_name, row_position, derived_id, input_id)
    inner join analysis_rows as others
        on readers.source_table = others.table_name and readers.patient_id = others.patient_id
    where not readers.reads_own_row
        and case
            when others.table_name = 'patients' then true
            when readers.event_choice like '%-event-name' then others.event = targets.target_event
            when readers.event_choice != '' then others.event = readers.event_choice
            else readers.table_name = 'patients' or others.event is not distinct from readers.event
        end
    group by readers.table_name, readers.row_position, readers.derived_id, readers.input_id, readers.instance_choice
)

select
    table_name,
    row_position,
    derived_id,
    input_id,
    readers.variable_id,
    readers.source_table,
    if(readers.reads_own_row, readers.row_position, other_rows.source_position) as source_position,
    case
        when readers.meaning in ('record', 'record-name') then readers.record_id
        when readers.meaning in ('event', 'event-name') then readers.event
        when readers.meaning in ('site', 'record-dag-name') then readers.site
        when readers.meaning = 'event-label' then readers.event_label
        when readers.meaning = 'arm-number' then cast(readers.arm_number as varchar)
        when readers.meaning = 'current-instance' then cast(readers.instance as varchar)
    end as own_value
from readers
left join other_rows using (table_name, row_position, derived_id, input_id)
