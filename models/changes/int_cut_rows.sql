-- One row per row of `visits`, as a cut keeps it in rows.parquet.
{{ config(materialized='portable_view') }}

select
    study_rows.row_id,
    cast(study_rows.row_order as integer) as row_number,
    study_rows.record_id,
    study_rows.own_id as id_at_site,
    study_rows.site,
    nullif(study_rows.event, '') as event,
    -- A date that names a visit can be spelled in many ways.
    case
        when events.is_date then cast(epoch_ms(cast(events.number * 1000 as bigint)) as varchar)
        else nullif(study_rows.event, '')
    end as standard_event,
    study_rows.repeat_instrument as repeating_form,
    study_rows.instance,
    study_rows.row_key is not null as is_instance_counted
from {{ ref('int_rows') }} as study_rows
inner join {{ ref('int_events') }} as events on study_rows.event = events.event
