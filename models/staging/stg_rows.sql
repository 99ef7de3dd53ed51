-- One row per source row, with its file and line.
select
    source_rows.source_row_id,
    source_rows.file_id,
    source_rows.line,
    files.name as file_name,
    files.layout_id,
    coalesce(files.lists_patients, false) as is_from_patient_sheet
from {{ source('raw', 'rows') }} as source_rows
inner join {{ source('raw', 'files') }} as files on source_rows.file_id = files.file_id
