-- One row per distinct value of a variable, so that each is read once however often it occurs.
with variables as (
    select variable_id, takes_missing_codes, is_missing_code_box from {{ ref('stg_variables') }}
),

counted as (
    select variable_id, value, count(*) as n_cells
    from {{ ref('int_cells') }}
    group by variable_id, value
),

-- The values that lost to an earlier column must be read too, to tell whether they disagree with it.
outvoted as (
    select distinct entries.variable_id, entries.value, 0 as n_cells
    from {{ ref('int_entries') }} as entries
    anti join counted on entries.variable_id = counted.variable_id and entries.value = counted.value
    where entries.has_rivals
),

all_values as (
    select * from counted
    union all
    select * from outvoted
)

select
    all_values.variable_id,
    all_values.value,
    all_values.n_cells,
    coalesce(choices.is_missing, false) as is_declared_missing,
    is_declared_missing or coalesce(
        if(
            variables.is_missing_code_box,
            all_values.value = '1',
            variables.takes_missing_codes and choices.is_on_form is not true
            and (missing_codes.code is not null or exact_codes.code is not null)
        ),
        false
    ) as is_missing_code
from all_values
inner join variables on all_values.variable_id = variables.variable_id
left join {{ ref('stg_missing_codes') }} as exact_codes on all_values.value = exact_codes.code
-- A script that saves a column as decimals turns the code -99 into -99.0.
left join {{ ref('stg_missing_codes') }} as missing_codes
    on regexp_replace(all_values.value, '^(-?\d+)\.0$', '\1') = missing_codes.code
left join {{ ref('stg_choices') }} as choices
    on all_values.variable_id = choices.variable_id and all_values.value = choices.code
