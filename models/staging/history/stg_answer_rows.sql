-- One row per row of the answer files that this run read.
select answer_id, file_name, line, corrected
from {{ source('raw', 'answers') }}
