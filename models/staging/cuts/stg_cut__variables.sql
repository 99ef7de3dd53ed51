-- One row per variable of the cut.
select
    name, title, field, code, form, role, label, data_type, field_type, validation, choices, minimum, maximum,
    branching_logic, calculation, is_required, is_time_invariant, is_identifier
from {{ source('raw', 'cut_variables') }}
