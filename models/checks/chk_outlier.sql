-- One row per number more than three interquartile ranges outside its column's quartiles.
-- Quartiles, unlike the standard deviation, are not dragged along by the outlier itself.
with settings as (
    select is_on from {{ ref('stg_settings__checks') }}
    where check_id = 'outlier'
),

numbers as (
    select row_id, form, field, value, magnitude
    from {{ ref('int_read_cells') }}
    where data_type = 'numeric' and magnitude is not null and (select settings.is_on from settings)
),

fences as (
    select
        field,
        quantile_cont(magnitude, 0.25) as lower_quartile,
        quantile_cont(magnitude, 0.75) as upper_quartile,
        3 * (upper_quartile - lower_quartile) as reach
    from numbers
    group by field
    having count(*) >= 10
)

select
    numbers.row_id,
    numbers.form,
    numbers.field,
    numbers.value,
    'outlier' as check_id
from numbers
inner join fences on numbers.field = fences.field
where fences.reach > 0
    and numbers.magnitude not between fences.lower_quartile - fences.reach and fences.upper_quartile + fences.reach
