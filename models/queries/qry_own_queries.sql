-- One row per query that the coordinator added, with the value that its field holds today.
{{ config(materialized='portable_view') }}

with own as (
    select * from {{ ref('stg_history__own_queries') }}
),

places as (
    select own.issue_id, row_forms.row_id, row_forms.site, own.field
    from {{ ref('int_row_forms') }} as row_forms
    inner join own
        on row_forms.record_id = own.record_id
        and row_forms.event = coalesce(own.event, '')
        and row_forms.form = coalesce(own.form, '')
        and row_forms.instance is not distinct from own.instance
),

entered as (
    select
        places.issue_id,
        string_agg(coalesce(cells.code, cells.value), ', ' order by cells.row_id, cells.variable_id) as value
    from {{ ref('int_read_cells') }} as cells
    inner join places on cells.row_id = places.row_id and cells.field = places.field
    where cells.is_answer
    group by places.issue_id
),

visits as (
    select issue_id, min(site) as site, bool_or(row_id > 0) as is_exported from places
    group by issue_id
),

patients as (
    select distinct record_id from {{ ref('int_rows') }}
    where record_id in (select own.record_id from own)
)

select
    own.issue_id,
    own.record_id,
    coalesce(visits.site, own.site) as site,
    own.event,
    own.event_label,
    own.form,
    own.form_label,
    own.instance,
    own.field,
    entered.value,
    case
        when fields.reveals_identifier and entered.value is not null then '(masked)'
        else entered.value
    end as masked_value,
    own.has_row,
    own.message,
    -- It asks about one value, so it stands for as long as the field holds that value.
    patients.record_id is not null
    and fields.field is not null
    and (coalesce(visits.is_exported, false) or not own.has_row)
    and {{ same_value('entered.value', 'own.value') }} as is_standing
from own
left join visits on own.issue_id = visits.issue_id
left join entered on own.issue_id = entered.issue_id
left join patients on own.record_id = patients.record_id
left join {{ ref('int_fields') }} as fields on own.field = fields.field
