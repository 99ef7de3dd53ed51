-- One row per cell that holds a value on either side. The cut's rows have negative ids.
{{ config(materialized='portable_view') }}

with distinct_values as not materialized (
    select * from {{ ref('int_change_values') }}
)

select -cells.row_number as row_id, distinct_values.*
from {{ ref('stg_cut__cells') }} as cells
inner join distinct_values on cells.value_number = -distinct_values.value_id
union all
select cells.row_id, distinct_values.*
from {{ ref('int_cells') }} as cells
inner join distinct_values on cells.variable_id = distinct_values.variable_id and cells.value = distinct_values.value
where distinct_values.value_id > 0
