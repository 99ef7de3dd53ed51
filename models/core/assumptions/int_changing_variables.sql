-- One row per variable that only its name calls time-invariant, and that changes in too many patients to be so.
with variables as (
    select variable_id from {{ ref('stg_variables') }}
    where category = 'time_invariant' and is_invariance_assumed
        and not is_stated_invariant
),

-- Two spellings of one answer are no change.
meanings as (
    select
        distinct_values.variable_id,
        distinct_values.value,
        coalesce(
            cast(dates.moment as varchar),
            cast({{ truth('distinct_values.value') }} as varchar),
            {{ without_formatting('distinct_values.value') }}
        ) as meaning
    from {{ ref('int_values') }} as distinct_values
    semi join variables on distinct_values.variable_id = variables.variable_id
    left join {{ ref('int_dates') }} as dates
        on distinct_values.variable_id = dates.variable_id and distinct_values.value = dates.value
    where not distinct_values.is_missing_code
),

patients as (
    select cells.variable_id, min(meanings.meaning) != max(meanings.meaning) as has_changed
    from {{ ref('int_cells') }} as cells
    inner join meanings on cells.variable_id = meanings.variable_id and cells.value = meanings.value
    inner join {{ ref('int_source_rows') }} as source_rows on cells.row_id = source_rows.row_id
    -- The join says as much, but DuckDB would group all cells before it.
    where cells.variable_id in (select variables.variable_id from variables)
    group by cells.variable_id, source_rows.patient_id
    having count(*) > 1
)

select
    variable_id,
    count(*) filter (has_changed) as n_changed,
    count(*) as n_patients
from patients
group by variable_id
having {{ is_pattern('n_changed', 'n_patients') }}
