-- One row per source row, with its keys and the row of `visits` that it becomes.
-- Rows of files with different columns merge on their keys; files with the same columns stack.
with source_rows as (
    select
        source_rows.source_row_id,
        source_rows.line,
        files.layout_id,
        files.name as file_name
    from {{ source('raw', 'rows') }} as source_rows
    inner join {{ source('raw', 'files') }} as files on source_rows.file_id = files.file_id
),

keyed as (
    select source_rows.*, source_keys.* exclude (source_keys.source_row_id)
    from source_rows
    inner join {{ ref('int_source_keys') }} as source_keys on source_rows.source_row_id = source_keys.source_row_id
),

counted as (
    select
        *,
        row_number() over (
            partition by layout_id, record_id, event, repeat_instrument, instance order by source_row_id
        ) as occurrence
    from keyed
)

select
    source_row_id,
    file_name,
    line,
    record_id,
    event,
    repeat_instrument,
    instance,
    site,
    own_id,
    id_prefix,
    row_key,
    row_label,
    if(
        record_id is null,
        source_row_id,
        min(source_row_id) over (partition by record_id, event, repeat_instrument, instance, occurrence)
    ) as row_id,
    -- A row without an id is a patient of its own.
    if(record_id is null, source_row_id, min(source_row_id) over (partition by record_id)) as patient_id
from counted
