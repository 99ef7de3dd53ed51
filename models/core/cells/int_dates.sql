-- One row per distinct value that is shaped like a date, with the moment that it means.
with study as (
    select as_of, date_order from {{ ref('stg_study') }}
),

variables as (
    select
        variable_id,
        is_validated,
        declared_type is null or declared_type in ('date', 'datetime') as speaks_for_file,
        regexp_matches(name, 'birth|(^|_)dob(_|$)') as is_birth_date
    from {{ ref('stg_variables') }}
    where not is_validated or declared_type in ('date', 'datetime')
),

split as (
    select
        variables.*,
        distinct_values.value,
        distinct_values.n_cells,
        unnest(regexp_extract( -- noqa: AL03
            lower({{ ascii_digits('distinct_values.value') }}),
            '^(\d{1,4}|[a-z]{3,9})(?:[-/ ]|\. ?)(\d{1,2}|[a-z]{3,9})(?:[-/ ]|[.,] ?)(\d{1,4})'
            || '(?:(?:t|,? +)(\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?) ?([ap]m)?(?:z|utc|\+00:?00)?)?$',
            ['part_1', 'part_2', 'part_3', 'clock', 'half_of_day']
        ))
    from {{ ref('int_values') }} as distinct_values
    inner join variables on distinct_values.variable_id = variables.variable_id
    where not distinct_values.is_missing_code and length(distinct_values.value) >= 6
),

shaped as (
    select
        *,
        regexp_full_match(part_1, '\d{4}') as is_year_first,
        if(is_year_first, part_1, part_3) as year_text,
        coalesce(try_cast(part_1 as integer), {{ month_number('part_1') }}) as number_1,
        coalesce(try_cast(part_2 as integer), {{ month_number('part_2') }}) as number_2,
        case
            when is_year_first then 'ymd'
            when regexp_matches(part_1, '^[a-z]') then 'mdy'
            when regexp_matches(part_2, '^[a-z]') then 'dmy'
        end as spelled_order
    from split
    where part_1 != '' and length(year_text) in (2, 4)
),

-- A two-digit year is at most ten years ahead, and a birth date is never ahead.
with_years as (
    select
        shaped.*,
        cast(shaped.year_text as integer) + case
            when length(shaped.year_text) = 4 then 0
            when 2000 + cast(shaped.year_text as integer) <= year(study.as_of) + if(shaped.is_birth_date, -1, 10)
                then 2000
            else 1900
        end as full_year
    from shaped
    cross join study
),

candidates as (
    select
        *,
        -- Through text, as make_date is very slow to refuse a day that does not exist.
        try_cast(full_year || '-' || number_2 || '-' || if(is_year_first, cast(part_3 as integer), number_1) as date)
            as day_first,
        try_cast(full_year || '-' || number_1 || '-' || number_2 as date) as month_first,
        case
            when spelled_order is null and month_first is null and day_first is not null then 'dmy'
            when spelled_order is null and day_first is null and month_first is not null then 'mdy'
        end as proven_order
    from with_years
    where full_year >= 1000
),

column_evidence as (
    select
        variable_id,
        speaks_for_file,
        count(distinct proven_order) as n_orders,
        max(proven_order) as proven_order,
        -- REDCap writes year first. Another spelling is a typing error, unless a spreadsheet rewrote the column.
        any_value(is_validated)
        and 2 * coalesce(sum(n_cells) filter (is_year_first), 0) >= sum(n_cells) as is_year_first_only
    from candidates
    group by variable_id, speaks_for_file
),

file_evidence as (
    select if(count(distinct proven_order) = 1 and max(n_orders) = 1, max(proven_order), null) as proven_order
    from column_evidence
    where speaks_for_file and not is_year_first_only
),

orders as (
    select
        column_evidence.variable_id,
        column_evidence.is_year_first_only,
        coalesce(
            study.date_order,
            if(column_evidence.n_orders = 2, 'both', column_evidence.proven_order),
            file_evidence.proven_order,
            'assumed'
        ) as date_order
    from column_evidence
    cross join file_evidence
    cross join study
),

days as (
    select
        candidates.*,
        orders.date_order,
        candidates.spelled_order is null and not orders.is_year_first_only
        and coalesce(candidates.day_first != candidates.month_first, false) as has_two_readings,
        case
            when orders.is_year_first_only and not candidates.is_year_first then null
            when candidates.spelled_order in ('ymd', 'dmy') then candidates.day_first
            when candidates.spelled_order = 'mdy' or orders.date_order = 'mdy' then candidates.month_first
            when orders.date_order != 'both' then candidates.day_first
            when not has_two_readings then coalesce(candidates.day_first, candidates.month_first)
        end as calendar_day
    from candidates
    inner join orders on candidates.variable_id = orders.variable_id
)

select
    variable_id,
    value,
    n_cells,
    calendar_day + if(clock = '', time '00:00', {{ clock_time("clock", "half_of_day") }}) as moment,
    clock != '' as has_clock,
    has_two_readings and date_order = 'both' as is_ambiguous,
    has_two_readings and date_order = 'assumed' as is_order_assumed,
    length(year_text) = 2 and calendar_day is not null as is_century_assumed
from days
