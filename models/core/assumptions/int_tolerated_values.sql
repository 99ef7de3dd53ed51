-- One row per value of a study table that is the table's convention and no slip, with the check that it is spared.
with stated_limits as (
    select distinct field from {{ ref('stg_settings__limits') }}
),

variables as (
    select
        variable_id,
        field,
        data_type,
        is_visit_date,
        -- A study day or a change may be below zero.
        regexp_matches(
            base_name, '(^|_)(day|change|chg|diff(erence)?|delta)(_|$)|^(a|visit|vs|lb|eg|qs|..(st|en))dy$'
        )
        and not regexp_matches(base_name, '(per|a|each)_day') as may_be_negative,
        declared_type is null or coalesce(role, '') = 'visit_date' as has_assumed_type
    from {{ ref('int_variables') }}
    where not is_validated and lists_choices is not true
        and data_type in ('numeric', 'binary', 'date', 'datetime', 'time')
),

study as (
    select epoch(as_of + 1) as tomorrow, has_assumed_visit_date from {{ ref('stg_study') }}
),

readings as (
    select
        variables.*,
        stated_limits.field is null as has_no_stated_limit,
        readings.value,
        readings.n_cells,
        readings.magnitude,
        coalesce(readings.fault, '') = 'invalid_value' and not readings.contradicts_type as is_invalid,
        variables.data_type in ('date', 'datetime') as is_date,
        coalesce(if(
            is_date,
            regexp_matches(
                readings.typed_text,
                '^(299[5-9]|999[7-9]|8888|7777|1[89]00-01-01|1899-12-3[01]|1111-11-11|2099-12-31)'
            ),
            regexp_full_match(readings.value, '(-?(9+[5-9]|8{2,}|7{2,}|6{3,})|-[1789]|9)([.,]0+)?|-?9{2,}[.,]9+')
        ), false) as looks_like_a_code
    from {{ ref('int_readings') }} as readings
    inner join variables on readings.variable_id = variables.variable_id
    left join stated_limits on variables.field = stated_limits.field
    where not readings.is_missing_code and readings.n_cells > 0
),

ordinary as (
    select
        variable_id,
        min(magnitude) as lowest,
        max(magnitude) as highest
    from readings
    where magnitude is not null and not looks_like_a_code
    group by variable_id
    having sum(n_cells) >= 3
),

-- 99 is a code among scores up to 30, and a weight among weights.
sentinels as (
    select readings.*
    from readings
    inner join ordinary on readings.variable_id = ordinary.variable_id
    where case
            when not readings.looks_like_a_code then false
            when readings.is_date
                then readings.magnitude not between ordinary.lowest - 86400 * 3650 and ordinary.highest + 86400 * 3650
            when readings.magnitude < 0 and ordinary.lowest < 0
                then readings.magnitude < least(3 * ordinary.lowest, -50)
            when readings.magnitude between -9 and 0 and readings.may_be_negative then false
            when readings.magnitude < -9 then true
            when readings.magnitude < 0 then ordinary.highest > 1 and (ordinary.lowest > 1 or readings.n_cells > 1)
            when readings.magnitude < 10 then readings.n_cells > 1 and ordinary.highest <= 4
            when readings.magnitude < 99 and readings.n_cells = 1 then false
            else readings.magnitude > 2 * ordinary.highest - least(ordinary.lowest, 0)
        end
),

misfits as (
    select
        *,
        case
            when not is_invalid then null
            when {{ is_missing_marker('value') }} then 'sentinel'
            when not has_assumed_type then null
            when n_cells >= 3 and not regexp_matches(value, '\d') then 'word'
            when regexp_full_match(value, '[<>≤≥]=? ?[\d.,]+\D*|[\d.,]+ ?\+') then 'bound'
            when is_date and regexp_full_match(value, '(?i)((un?k?|nk|xx|\?\?)[-./])*(\d\d?[-./])?\d{4}|\d{4}-\d\d')
                then 'partial_date'
            else 'other'
        end as reason,
        sum(n_cells) over (partition by variable_id) as n_in_column,
        sum(n_cells) over (partition by variable_id, reason) as n_alike
    from readings
),

future_dates as (
    select readings.*, sentinels.value is not null as is_sentinel
    from readings
    cross join study
    left join sentinels on readings.variable_id = sentinels.variable_id and readings.value = sentinels.value
    where readings.is_visit_date and study.has_assumed_visit_date
    window same_variable as (partition by readings.variable_id)
    qualify
        readings.magnitude >= study.tomorrow
        and sum(readings.n_cells) filter (readings.magnitude >= study.tomorrow) over same_variable
        > greatest(sum(readings.n_cells) over same_variable / 2, 4)
)

-- A lone code may as well be a slip, so it is named in a notice and still checked.
select
    variable_id,
    field,
    value,
    n_cells,
    'sentinel' as reason,
    case
        when n_cells = 1 then null
        when is_visit_date then 'future_date'
        when has_no_stated_limit then 'out_of_range'
    end as check_id
from sentinels
union all
select variable_id, field, value, n_cells, reason, 'invalid_value' as check_id
from misfits
where case reason
        when 'sentinel' then true
        when 'other' then n_alike >= 5 and 5 * n_alike >= n_in_column
        else reason is not null and n_alike >= 3
    end
union all
select variable_id, field, value, n_cells, 'future' as reason, 'future_date' as check_id
from future_dates
where not is_sentinel
