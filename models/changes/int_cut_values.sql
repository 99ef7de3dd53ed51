-- One row per distinct value of a variable, as a cut keeps it in values.parquet.
{{ config(materialized='portable_view') }}

with readings as (
    select
        readings.*,
        variables.name,
        variables.data_type,
        -- A type that is only inferred can be another next month, so it must not decide what counts as a spelling.
        not variables.is_validated and variables.is_stored_as_text is not true
        and coalesce(variables.declared_type, '') != 'text' as may_be_anything
    from {{ ref('int_readings') }} as readings
    inner join {{ ref('int_variables') }} as variables on readings.variable_id = variables.variable_id
    -- SPSS writes #NULL! for a blank.
    where readings.n_cells > 0 and not variables.is_key and readings.value not in ('#NULL!', '[not completed]')
),

numbers as (
    select
        variable_id,
        value,
        concat_ws(
            ' ',
            case
                -- A double would lose the last of so many digits.
                when regexp_matches(plain_text, '^[+-]?\d{16}') then plain_text
                else regexp_replace(cast(try_cast(plain_text as double) + 0 as varchar), '\.0$', '')
            end,
            '/' || denominator,
            unit
        ) as standard
    from {{ ref('int_numbers') }}
    where plain_text is not null
)

select
    readings.variable_id,
    readings.name as variable,
    readings.value,
    case when readings.data_type in ('binary', 'categorical') then nullif(readings.typed_text, readings.value) end
        as label,
    case
        when readings.flag is not null then cast(cast(readings.flag as integer) as varchar)
        when readings.data_type = 'time' and readings.typed_text is not null then readings.typed_text
        when dates.moment is not null and (readings.data_type in ('date', 'datetime') or readings.may_be_anything)
            then replace(cast(dates.moment as varchar), ' 00:00:00', '')
        -- Outside a number, a leading zero marks a code.
        when
            numbers.standard is not null
            and (readings.data_type = 'numeric' or (readings.may_be_anything and readings.value !~ '0\d.*'))
            then numbers.standard
        else regexp_replace(regexp_replace(nfc_normalize(readings.value), '[\s\pZ]+', ' ', 'g'), '^(-?\d+)\.0$', '\1')
    end as standard
from readings
left join numbers on readings.variable_id = numbers.variable_id and readings.value = numbers.value
left join {{ ref('int_dates') }} as dates on readings.variable_id = dates.variable_id and readings.value = dates.value
