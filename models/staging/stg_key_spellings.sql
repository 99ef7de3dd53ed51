-- One row per key column and value that stands for another: a label, or a whole number saved as a decimal.
{{ config(materialized='direct_table') }}

with columns as (
    select column_id, role from {{ ref('stg_columns') }}
    where role is not null
),

labels as (
    select columns.column_id, key_spellings.spelling as value, key_spellings.name
    from {{ source('raw', 'key_spellings') }} as key_spellings
    inner join columns on key_spellings.role = columns.role
),

key_values as (
    select distinct cells.column_id, columns.role, cells.value
    from {{ ref('stg_cells') }} as cells
    inner join columns on cells.column_id = columns.column_id
    where columns.role in ('record', 'event')
),

-- Visit 2.0 is visit 2. Ids lose their .0 only if all have it, so that no two of a file can merge.
decimals as (
    select column_id, value, regexp_extract(value, '^(\d+)\.0$', 1) as name
    from key_values
    qualify name != '' and (role = 'event' or bool_and(name != '') over (partition by column_id))
),

-- R writes the id 100000 as 1e+05, where that is shorter. It loses no digit by this, as Excel's 1.23457E+11 does.
exponents as (
    select column_id, value, printf('%.0f', try_cast(value as double)) as name
    from key_values
    where regexp_full_match(value, '[1-9](\.\d+)?e\+(0[5-9]|1[0-4])') and try_cast(value as double) % 1 = 0
),

numbers as (
    select * from decimals
    union all
    select exponents.*
    from exponents
    anti join key_values on exponents.column_id = key_values.column_id and exponents.name = key_values.value
),

respelled as (
    select numbers.*
    from numbers
    anti join labels on numbers.column_id = labels.column_id and numbers.value = labels.value
)

select *, false as was_decimal from labels
union all
select *, true as was_decimal from respelled
