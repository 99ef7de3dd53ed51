-- One row per row without a patient id, or without a part of it. Its place in the file is all that can point to it.
with key_fields as (
    select
        any_value(field) filter (role = 'record') as id_field,
        arg_min(field, key_position) filter (key_part = 'patient') as part_field
    from {{ ref('int_variables') }}
)

select
    study_rows.row_id,
    '' as form,
    if(study_rows.own_id is null, key_fields.id_field, key_fields.part_field) as field,
    study_rows.file_name || ', line ' || study_rows.line as value,
    'missing_key' as check_id
from {{ ref('int_rows') }} as study_rows
cross join key_fields
where study_rows.record_id is null
