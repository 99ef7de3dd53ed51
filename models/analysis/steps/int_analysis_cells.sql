-- One row per entered cell that an analysis table takes, at its row of that table.
{{ config(materialized='portable_view') }}

with members as not materialized (
    select * from {{ ref('int_analysis_members') }}
),

cells as not materialized (
    select * from {{ ref('int_cells') }}
),

taken as (
    select members.table_name, sources.row_position, members.field, cells.row_id, cells.variable_id, cells.value
    from cells
    inner join members on cells.variable_id = members.variable_id
    inner join {{ ref('int_analysis_source_rows') }} as sources
        on cells.row_id = sources.row_id and members.table_name = sources.table_name and members.piece = sources.piece
    where sources.is_kept and not members.is_per_patient
    union all
    select members.table_name, answers.row_position, members.field, cells.row_id, cells.variable_id, cells.value
    from cells
    inner join members on cells.variable_id = members.variable_id
    inner join {{ ref('int_analysis_first_answers') }} as answers
        on cells.row_id = answers.row_id and members.field = answers.field
    where members.is_per_patient
)

select taken.table_name, taken.row_position, taken.variable_id, taken.value
from taken
anti join {{ ref('int_analysis_blank_boxes') }} as blank_boxes
    on taken.row_id = blank_boxes.row_id and taken.field = blank_boxes.field
