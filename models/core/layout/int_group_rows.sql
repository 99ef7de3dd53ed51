-- One row per filled repetition of a group. Unticked boxes and calculations do not fill one.
{{ config(materialized='portable_view') }}

select distinct
    group_columns.table_name,
    cells.row_id,
    group_columns.repetitions
from {{ ref('int_cells') }} as cells
inner join {{ ref('int_group_columns') }} as group_columns on cells.variable_id = group_columns.variable_id
where not group_columns.is_calculated and not (group_columns.is_box and cells.value = '0')
