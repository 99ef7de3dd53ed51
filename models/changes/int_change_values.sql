-- One row per distinct value of a variable on either side. The cut's have negative ids.
with variables as (
    select * from {{ ref('int_change_variables') }}
    where is_same_study
),

new_values as (
    select row_number() over () as value_id, variables.*, new_values.value, new_values.label, new_values.standard
    from {{ ref('int_cut_values') }} as new_values
    inner join variables on new_values.variable_id = variables.variable_id
),

-- Where a column's type has changed, the cut's text is read as the same text is today.
reread as (
    select variable_id, value, standard from new_values
    where has_other_type
),

old_values as (
    select
        -old_values.value_number as value_id,
        variables.*,
        old_values.value,
        old_values.label,
        coalesce(reread.standard, old_values.standard, old_values.value) as standard
    from {{ ref('stg_cut__values') }} as old_values
    inner join variables on old_values.variable = variables.old_name
    left join reread on variables.variable_id = reread.variable_id and old_values.value = reread.value
),

both_sides as (
    select * from old_values
    union all
    select * from new_values
)

select
    cast(value_id as integer) as value_id,
    variable_id,
    value,
    label,
    standard,
    is_compared,
    is_typed_in,
    is_row_key,
    -- Hashes are compared only within one run, as another DuckDB may compute others.
    if(is_compared, hash(variable_id || ':' || standard) >> 24, 0) as fingerprint
from both_sides
-- A box that is not ticked says no more than a blank.
where not (has_idle_zeros and value = '0')
