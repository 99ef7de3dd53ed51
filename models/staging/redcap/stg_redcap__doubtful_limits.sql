-- A limit such as 20.000 or 20,000 may mean twenty or twenty thousand. Only its field's values can tell.
with doubtful_limits as (
    select * from {{ source('raw', 'doubtful_limits') }}
),

fields as (
    select field, validation from {{ source('raw', 'fields') }}
    where field in (select doubtful_limits.field from doubtful_limits)
),

columns as (
    select columns.column_id, fields.field, if(contains(fields.validation, 'comma'), '.', ',') as other_mark
    from {{ source('raw', 'columns') }} as columns
    inner join fields on columns.variable = fields.field
),

-- Zeros tell nothing, nor do values with another decimal mark than the field's own.
numbers as (
    select columns.field, try_cast(replace(cells.value, ',', '.') as double) as number
    from {{ ref('stg_cells') }} as cells
    inner join columns on cells.column_id = columns.column_id
    where regexp_full_match(cells.value, '[-+]?[0-9]+([.,][0-9]+)?')
        and not contains(cells.value, columns.other_mark)
        and number != 0
),

readings as (
    select
        doubtful_limits.*,
        fields.validation,
        cast(replace(doubtful_limits.written, ',', '.') as double) as as_decimals,
        cast(translate(doubtful_limits.written, '.,', '') as double) as as_thousands,
        if((doubtful_limits.side = 'maximum') = (as_decimals > 0), as_thousands, as_decimals) as wide,
        if(wide = as_thousands, as_decimals, as_thousands) as narrow
    from doubtful_limits
    inner join fields on doubtful_limits.field = fields.field
),

-- Nobody gives three decimals to the limit of whole numbers, so these do not speak for decimals.
counted as (
    select
        readings.*,
        count(numbers.number) as n_values,
        count(*) filter (
            if(readings.side = 'maximum', numbers.number <= readings.narrow, numbers.number >= readings.narrow)
            and (
                readings.narrow = readings.as_thousands
                or (numbers.number % 1 != 0 and readings.validation != 'integer')
            )
        ) as n_fitting
    from readings
    left join numbers on readings.field = numbers.field
    group by all
),

-- The meaning that allows more holds, unless half of the values meet the stricter one.
settled as (
    select *, if(n_fitting > 0 and 2 * n_fitting >= n_values, narrow, wide) as meaning
    from counted
)

select
    field,
    side,
    written,
    printf('%g', meaning) as meant,
    meaning = as_thousands or contains(written, ',') as is_assumed
from settled
