-- One row per variable, with its type: the declared one, or else what its values and its name suggest.
with untyped as (
    select
        variables.variable_id,
        if(instrument_ranges.pattern is null, variables.likely_type, 'numeric') as likely_type
    from {{ ref('stg_variables') }} as variables
    left join {{ ref('instrument_ranges') }} as instrument_ranges
        on {{ matches_pattern('variables.base_name', 'instrument_ranges.pattern', ref('instrument_ranges')) }}
    where variables.declared_type is null
),

shapes as (
    select
        distinct_values.variable_id,
        distinct_values.n_cells,
        case
            when dates.value is not null
                then if(dates.has_clock and strftime(dates.moment, '%X') != '00:00:00', 'datetime', 'date')
            -- A leading zero or a very long run of digits marks a code, which a number would spoil.
            when regexp_matches(distinct_values.value, '^(0\d+|\d{16,})$') then 'code'
            when numbers.value is not null then 'numeric'
            when regexp_full_match(distinct_values.value, '([01]?\d|2[0-3]):[0-5]\d(:[0-5]\d)?') then 'time'
            else 'word'
        end as shape,
        {{ is_day_number('distinct_values.value') }} as is_day_number,
        {{ truth('distinct_values.value') }} is not null as is_yes_or_no
    from {{ ref('int_values') }} as distinct_values
    left join {{ ref('int_numbers') }} as numbers
        on distinct_values.variable_id = numbers.variable_id and distinct_values.value = numbers.value
    left join {{ ref('int_dates') }} as dates
        on distinct_values.variable_id = dates.variable_id and distinct_values.value = dates.value
    -- A code for a missing value says nothing about the type of the values that are there.
    where distinct_values.n_cells > 0
        and not distinct_values.is_missing_code
        and not {{ is_missing_marker('distinct_values.value') }}
),

shares as (
    select
        variable_id,
        count(*) as n_distinct,
        sum(n_cells) as n_total,
        sum(n_cells * (shape = 'numeric')::integer) / n_total as numbers,
        sum(n_cells * (shape in ('date', 'datetime'))::integer) / n_total as dates,
        sum(n_cells * is_day_number::integer) / n_total as day_numbers,
        sum(n_cells * (shape = 'datetime')::integer) / n_total as datetimes,
        sum(n_cells * (shape = 'time')::integer) / n_total as times,
        sum(n_cells * (shape = 'code')::integer) / n_total as codes,
        -- A word that recurs is an answer ("None", "Not done"); one that stands alone is more likely a slip.
        sum(n_cells * (shape = 'word' and n_cells > 1)::integer) / n_total as recurring_words,
        bool_and(is_yes_or_no) as is_all_yes_or_no
    from shapes
    group by variable_id
),

inferred as (
    select
        untyped.variable_id,
        untyped.likely_type = 'numeric' as is_named_like_a_number,
        case
            when shares.n_total is null then coalesce(untyped.likely_type, 'text')
            when is_named_like_a_number and shares.numbers + shares.codes >= 0.5 then 'numeric'
            when shares.is_all_yes_or_no then 'binary'
            when shares.datetimes > 0.5 then 'datetime'
            when shares.dates > 0.5 then 'date'
            when untyped.likely_type = 'date' and shares.dates + shares.day_numbers >= 0.5 then 'date'
            when shares.times > 0.5 then 'time'
            when untyped.likely_type = 'categorical' then 'categorical'
            when shares.numbers > 0.5 and shares.codes <= 0.05 and shares.recurring_words <= 0.1 then 'numeric'
            when shares.n_distinct <= 12 and shares.n_total >= 2 * shares.n_distinct and shares.codes = 0
                then 'categorical'
            else 'text'
        end as data_type
    from untyped
    left join shares on untyped.variable_id = shares.variable_id
)

select
    variables.*,
    coalesce(
        variables.declared_type,
        -- What a statistical file stores as text is no number or date, however it looks.
        if(variables.is_stored_as_text and inferred.data_type not in ('binary', 'categorical'), 'text', null),
        inferred.data_type
    ) as data_type
from {{ ref('stg_variables') }} as variables
left join inferred on variables.variable_id = inferred.variable_id
