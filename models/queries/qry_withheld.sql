-- One row per query whose problem may still be there, though this run does not raise it.
{{ config(materialized='portable_view') }}

with queries as (
    select * from {{ ref('qry_queries') }}
),

withheld as (
    select row_id, form, field, check_id from {{ ref('withheld_as_unknown') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_until_answered') }}
    union all
    -- A visit after the patient left needs no form, whatever becomes of it.
    select row_id, form, field, check_id from {{ ref('withheld_as_consequence') }}
    where cause != 'unexpected_form'
),

places as (
    select withheld.*, row_forms.record_id, row_forms.event, row_forms.instance
    from withheld
    inner join {{ ref('int_row_forms') }} as row_forms on withheld.row_id = row_forms.row_id and row_forms.form = ''
),

unshown_fields as (
    select item as field from {{ source('raw', 'settings') }}
    where setting in ('unshown_field', 'guessed_field')
)

select queries.issue_id
from queries
semi join places
    on queries.record_id = places.record_id and queries.check_id = places.check_id
    and coalesce(queries.event, '') = places.event and coalesce(queries.form, '') = places.form
    and queries.instance is not distinct from places.instance and queries.field is not distinct from places.field
union
select queries.issue_id
from queries
semi join unshown_fields on queries.field = unshown_fields.field
