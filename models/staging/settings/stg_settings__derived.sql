-- One row per derived variable of study.yml.
select
    derived_id, name, label, unit, definition, data_type, levels, recorded, depth, sql, method, min_items, inputs,
    base_fields, row_variables
from {{ source('raw', 'derived') }}
