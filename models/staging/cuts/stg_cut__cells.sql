-- One row per cell of the cut that holds a value.
select row_number, value_number
from {{ source('raw', 'cut_cells') }}
