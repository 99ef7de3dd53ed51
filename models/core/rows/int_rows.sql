-- One row per row of `visits`, with its place among the patient's visits.
{% set variables = query_rows("select max(variable_id) as last_id from " ~ ref('stg_variables')) %}
{% set last_id = variables[0].last_id if variables else 0 %}

with source_rows as (
    select * from {{ ref('int_source_rows') }}
),

events as (
    select event, number, position from {{ ref('int_events') }}
),

date_cells as (
    select cells.*
    from {{ ref('int_cells') }} as cells
    semi join {{ ref('stg_variables') }} as variables
        on cells.variable_id = variables.variable_id and variables.is_visit_date
),

visit_dates as (
    select
        date_cells.row_id,
        min(try_cast(readings.typed_text as date)) as visit_date
    from date_cells
    left join {{ ref('int_readings') }} as readings
        on date_cells.variable_id = readings.variable_id and date_cells.value = readings.value
    group by date_cells.row_id
),

-- Bit N says whether the row has a value for variable N: one small column stands in for a window over each variable.
recorded as (
    select
        row_id,
        bitstring_agg(variable_id, 0, {{ last_id }}) as variable_bits,
        sum(hash(variable_id, value)) as content_hash
    from {{ ref('int_cells') }}
    group by row_id
),

merged as (
    select
        row_id,
        patient_id,
        record_id,
        event,
        repeat_instrument,
        instance,
        min(site) as site,
        min(own_id) as own_id,
        min(id_prefix) as id_prefix,
        min(row_key) as row_key,
        min(row_label) as row_label,
        arg_min(file_name, source_row_id) as file_name,
        arg_min(line, source_row_id) as line,
        arg_min(is_from_patient_sheet, source_row_id) as is_only_on_patient_sheet
    from source_rows
    group by all
),

ordered as (
    select
        merged.* exclude (site),
        visit_dates.visit_date,
        -- Rows that share a key are ordered by content, so that nothing depends on the order of the file.
        row_number() over (
            partition by merged.patient_id
            order by
                events.number,
                if(events.number is null, visit_dates.visit_date, null),
                events.position,
                merged.repeat_instrument nulls first,
                merged.instance nulls first,
                visit_dates.visit_date,
                recorded.content_hash
        ) as visit_order,
        coalesce(merged.site, min(merged.site) over patient) as site,
        coalesce(recorded.variable_bits, bitstring('0', {{ last_id + 1 }})) as entered,
        bit_or(entered) over patient as recorded
    from merged
    inner join events on merged.event = events.event
    left join visit_dates on merged.row_id = visit_dates.row_id
    left join recorded on merged.row_id = recorded.row_id
    window patient as (partition by merged.patient_id)
)

select
    *,
    row_number() over (order by id_prefix, try_cast(own_id as double), own_id, patient_id, visit_order) as row_order
from ordered
