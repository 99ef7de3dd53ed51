-- One row per row of the export: its required values that are blank, of those that its started forms show.
-- A study table that requires nothing is measured by the values that are usually there.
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
),

usual_fields as (
    select * from {{ ref('sig_usual_fields') }}
),

usual_counts as (
    select event, row_key, count(*) as n_usual from usual_fields
    group by event, row_key
),

usual_rows as (
    select study_rows.row_id, usual_counts.*
    from {{ ref('int_rows') }} as study_rows
    inner join usual_counts
        on study_rows.event = usual_counts.event and coalesce(study_rows.row_key, '') = usual_counts.row_key
    where not study_rows.is_only_on_patient_sheet
),

filled as (
    select usual_rows.row_id, count(*) as n_filled
    from {{ ref('int_cells') }} as cells
    inner join usual_rows on cells.row_id = usual_rows.row_id
    semi join usual_fields
        on usual_rows.event = usual_fields.event and usual_rows.row_key = usual_fields.row_key
        and cells.variable_id = usual_fields.variable_id
    group by usual_rows.row_id
),

expected as (
    select * from required
    union all
    select
        usual_rows.row_id,
        usual_rows.n_usual - coalesce(filled.n_filled, 0) as numerator,
        usual_rows.n_usual as denominator
    from usual_rows
    left join filled on usual_rows.row_id = filled.row_id
)

select
    study_rows.site,
    study_rows.patient_id,
    study_rows.row_id,
    expected.numerator,
    expected.denominator
from expected
inner join {{ ref('int_rows') }} as study_rows on expected.row_id = study_rows.row_id
