-- One row per entered cell, with its field and the reading of its value. Most checks start here.
{{ config(materialized='portable_view') }}

with readings as (
    select
        readings.*,
        variables.field,
        variables.form,
        variables.data_type,
        variables.code,
        -- An unticked box says nothing by itself.
        variables.code is null or readings.value != '0' as is_answer
    from {{ ref('int_readings') }} as readings
    inner join {{ ref('int_variables') }} as variables on readings.variable_id = variables.variable_id
)

select
    cells.row_id,
    readings.* exclude (readings.n_cells)
from {{ ref('int_cells') }} as cells
inner join readings on cells.variable_id = readings.variable_id and cells.value = readings.value
