-- What was assumed, or could not be done, while reading values.
with variables as (
    select variable_id, name, data_type, validation from {{ ref('int_variables') }}
),

dates as (
    select
        variables.name,
        bool_or(dates.is_order_assumed) as is_order_assumed,
        bool_or(dates.is_century_assumed) as is_century_assumed
    from {{ ref('int_dates') }} as dates
    inner join variables on dates.variable_id = variables.variable_id
    where variables.data_type in ('date', 'datetime')
    group by variables.name
)

select
    'type_contradicted' as kind,
    variables.name as subject,
    sum(readings.n_cells) filter (readings.contradicts_type) || ' of ' || sum(readings.n_cells)
    || ' values do not fit the type ' || coalesce(variables.validation, variables.data_type)
    || '. They are kept as text and raise no query; correct the export, or the type in the dictionary.' as message
from {{ ref('int_readings') }} as readings
inner join variables on readings.variable_id = variables.variable_id
group by variables.name, variables.validation, variables.data_type
having bool_or(readings.contradicts_type)
union all
select
    'day_numbers' as kind,
    variables.name as subject,
    sum(readings.n_cells) || ' dates look like the day numbers of a spreadsheet. Programs count from different days, '
    || 'so they are not read. Format the column as dates, and save the file again.' as message
from {{ ref('int_readings') }} as readings
inner join variables on readings.variable_id = variables.variable_id
where variables.data_type in ('date', 'datetime') and readings.fault is not null
    and {{ is_day_number('readings.value') }}
group by variables.name
union all
select
    'seconds_added' as kind,
    variables.name as subject,
    'Another program has added :00 to ' || sum(readings.n_cells) || ' of its times. They are read without it, as '
    || if(variables.validation = 'time', 'hours and minutes.', 'minutes and seconds.') as message
from {{ ref('int_readings') }} as readings
inner join variables on readings.variable_id = variables.variable_id
where readings.has_added_seconds
group by variables.name, variables.validation
union all
select
    'digits_lost' as kind,
    variables.name as subject,
    sum(readings.n_cells) || ' of its long numbers are written with an exponent, as a spreadsheet shortens them, '
    || 'and may have lost their last digits. Use the export as it was downloaded.' as message
from {{ ref('int_readings') }} as readings
inner join variables on readings.variable_id = variables.variable_id
where regexp_full_match(readings.value, '\d[.,]\d{4,5}E\+1[1-9]')
group by variables.name
union all
select
    'error_cells' as kind,
    variables.name as subject,
    sum(readings.n_cells) || ' of its cells hold the error mark of a spreadsheet, and raise no query.' as message
from {{ ref('int_readings') }} as readings
inner join variables on readings.variable_id = variables.variable_id
where readings.is_error_mark and not readings.is_missing_code
group by variables.name
union all
select
    'date_order_assumed' as kind,
    name as subject,
    'Nothing shows whether day or month comes first, so dates are read day first. '
    || 'Set date_order in study.yml.' as message
from dates
where is_order_assumed
union all
select
    'century_assumed' as kind,
    name as subject,
    'Some years have two digits. They are read as at most ten years ahead, and birth dates as past.' as message
from dates
where is_century_assumed
union all
select
    'mixed_units' as kind,
    variables.name as subject,
    'Its numbers carry ' || count(distinct lower(numbers.unit))
    || ' different units, which are not converted.' as message
from {{ ref('int_numbers') }} as numbers
inner join variables on numbers.variable_id = variables.variable_id
where variables.data_type = 'numeric'
group by variables.name
having count(distinct lower(numbers.unit)) > 1
union all
select
    'pairs_of_numbers' as kind,
    variables.name as subject,
    'Its values are pairs of numbers, as a blood pressure is, and its numeric companion holds the first of each. '
    || 'Split the column to have both.' as message
from {{ ref('int_numbers') }} as numbers
inner join variables on numbers.variable_id = variables.variable_id
where variables.data_type = 'numeric'
group by variables.name
having count(distinct numbers.denominator) > 1
