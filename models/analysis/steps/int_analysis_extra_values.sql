-- One row per row of an analysis table with the values that no mart shows as they are needed, by variable.
with wanted as (
    select variable_id from {{ ref('int_analysis_columns') }}
    where is_gathered
),

cells as (
    select cells.table_name, cells.row_position, cells.variable_id, readings.shown
    from {{ ref('int_analysis_cells') }} as cells
    inner join {{ ref('int_analysis_values') }} as readings using (variable_id, value)
    where cells.table_name = 'patients' and cells.variable_id in (select wanted.variable_id from wanted)
    union all
    select members.table_name, sources.row_position, cells.variable_id, readings.shown
    from {{ ref('int_cells') }} as cells
    inner join {{ ref('int_analysis_members') }} as members on cells.variable_id = members.variable_id
    inner join {{ ref('int_analysis_values') }} as readings
        on cells.variable_id = readings.variable_id and cells.value = readings.value
    inner join {{ ref('int_analysis_source_rows') }} as sources
        on cells.row_id = sources.row_id and members.table_name = sources.table_name
    where members.is_repeat and sources.is_kept
    union all
    select table_name, row_position, variable_id, shown from {{ ref('int_derived_cells') }}
)

select table_name, row_position, map(list(variable_id), list(shown)) as gathered
from cells
where shown is not null
group by table_name, row_position
