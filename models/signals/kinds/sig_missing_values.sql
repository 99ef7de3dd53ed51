-- One row per row of the export: its required values that are blank, of those that its started forms show.
{{ config(materialized='portable_view') }}

with not_exported as (
    select row_id, field from {{ ref('withheld_as_unknown') }}
    where check_id = 'missing_value'
),

required as (
    select
        required_fields.row_id,
        count(blanks.field) as numerator,
        count(*) as denominator
    from {{ ref('int_required_fields') }} as required_fields
    anti join not_exported
        on required_fields.row_id = not_exported.row_id and required_fields.field = not_exported.field
    left join {{ ref('chk_missing_value') }} as blanks
        on required_fields.row_id = blanks.row_id and required_fields.field = blanks.field
    where required_fields.is_started
    group by required_fields.row_id
)

select
    study_rows.site,
    study_rows.patient_id,
    study_rows.row_id,
    required.numerator,
    required.denominator
from required
inner join {{ ref('int_rows') }} as study_rows on required.row_id = study_rows.row_id
