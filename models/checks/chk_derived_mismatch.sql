-- One row per total that a site recorded and that differs from the derived variable which names it as `recorded`.
with derived as (
    select * from {{ ref('int_derived_variables') }}
    where recorded is not null
),

analysis_rows as (
    select * from {{ ref('int_analysis_rows') }}
),

results as (
    select derived.recorded, derived.table_name, analysis_rows.patient_id, sources.row_id, cells.text, cells.shown
    from {{ ref('int_derived_cells') }} as cells
    inner join derived on cells.table_name = derived.table_name and cells.variable_id = derived.variable_id
    inner join analysis_rows
        on cells.table_name = analysis_rows.table_name and cells.row_position = analysis_rows.row_position
    inner join {{ ref('int_analysis_source_rows') }} as sources
        on cells.table_name = sources.table_name and cells.row_position = sources.row_position and sources.piece = 0
    where cells.shown is not null
),

-- A value that cannot be read already has a query of its own.
recorded as (
    select cells.*, study_rows.patient_id
    from {{ ref('int_read_cells') }} as cells
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    where cells.field in (select derived.recorded from derived) and not cells.is_missing_code and cells.fault is null
),

compared as (
    select
        recorded.row_id,
        recorded.form,
        recorded.field,
        recorded.value,
        try_cast(recorded.standard_text as double) as number,
        cast(cast(recorded.flag as integer) as varchar) as flag_code,
        -- A site rounds, so 6 and 6.3 both agree with 6.25.
        0.5 / 10 ** length(regexp_extract(recorded.standard_text, '\.(\d+)', 1)) + 1e-9 as tolerance,
        coalesce(
            abs(number - try_cast(results.text as double)) <= tolerance,
            list_has_any(
                [lower(recorded.standard_text), lower(recorded.typed_text), flag_code],
                [lower(results.text), lower(results.shown)]
            )
        ) as agrees
    from recorded
    inner join results on recorded.field = results.recorded and recorded.patient_id = results.patient_id
    where results.table_name = 'patients' or recorded.row_id = results.row_id
)

select distinct row_id, form, field, value, 'derived_mismatch' as check_id
from compared
where not agrees
