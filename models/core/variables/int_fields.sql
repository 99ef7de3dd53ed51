-- One row per field, which is what a query asks about. Only a checkbox has more than one variable.
with recursive fields as (
    select
        field,
        min(variable_id) as position,
        any_value(form) as form,
        any_value(role) as role,
        any_value(field_label) as own_label,
        any_value(telling_label) as telling_label,
        any_value(section) as section,
        any_value(data_type) as data_type,
        any_value(calculation) as calculation,
        any_value(branching_logic) is not null as has_logic,
        bool_or(is_identifier) as is_identifier,
        bool_or(is_exit) as is_exit,
        bool_or(is_unshown) is true as is_unshown,
        bool_or(is_guessed) is true as is_guessed,
        -- Nobody can fill in a field under @HIDDEN.
        bool_or(is_required and is_hidden is not true) as is_required
    from {{ ref('int_variables') }}
    group by field
),

calculation_inputs as (
    select
        field,
        unnest(regexp_extract_all(lower(calculation), '\[(\w+)', 1)) as input_field
    from fields
),

-- What is calculated from an identifier can give it away, however many steps lie between.
revealing as (
    select field from fields
    where is_identifier
    union
    select calculation_inputs.field
    from calculation_inputs
    inner join revealing on calculation_inputs.input_field = lower(revealing.field)
)

select
    fields.* exclude (fields.calculation, fields.telling_label),
    coalesce(fields.telling_label, fields.own_label) as label,
    fields.calculation is not null as is_calculated,
    revealing.field is not null as reveals_identifier
from fields
left join revealing on fields.field = revealing.field
