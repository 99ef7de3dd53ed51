-- One row per variable with a built-in range, and what is left of that range where the data do not fit it.
with wordings as (
    select variable_id, base_name, false as is_label from {{ ref('int_variables') }}
    union all
    -- A statistical file's v12 is known by its label, unless it holds codes such as age groups.
    select variable_id, {{ snake_case('original_label') }} as base_name, true as is_label
    from {{ ref('int_variables') }}
    where is_stored_as_text is not null and data_type = 'numeric'
),

known as (
    select
        wordings.variable_id,
        instrument_ranges.instrument,
        instrument_ranges.minimum,
        instrument_ranges.maximum,
        instrument_ranges.instrument = 'Age' as is_age
    from {{ ref('instrument_ranges') }} as instrument_ranges
    inner join wordings
        on {{ matches_pattern('wordings.base_name', 'instrument_ranges.pattern', ref('instrument_ranges')) }}
    qualify row_number() over (partition by wordings.variable_id order by wordings.is_label) = 1
),

-- "Pain score (0-10)" gives its own range. "Sodium (135-145)" gives what is normal, and not what is possible.
scales as (
    select
        variable_id,
        regexp_extract(original_label, '[(\[] ?([01]) ?(?:-|–|to) ?(\d{1,3}) ?[)\]]', ['low', 'high']) as ends
    from {{ ref('int_variables') }}
    where not is_validated and data_type = 'numeric' and ends['low'] != ''
        and regexp_matches(original_label, '(?i)\b(score|scale|rating|grade|pain|vas|nrs)\b')
        and not regexp_matches(original_label, '(?i)\b(change|diff\w*|delta|normal|(day|week|month|year|hour)s?)\b')
),

published as (
    select * from known
    union all
    select
        variable_id,
        'the scale in its title' as instrument,
        cast(ends['low'] as integer) as minimum,
        cast(ends['high'] as integer) as maximum,
        false as is_age
    from scales
    where variable_id not in (select known.variable_id from known)
),

sentinels as (
    select variable_id, value from {{ ref('int_tolerated_values') }}
    where reason = 'sentinel'
),

-- Patients are counted and not cells, since one slip may be copied to each of a patient's visits.
numbers as (
    select distinct cells.variable_id, source_rows.patient_id, cells.magnitude
    from {{ ref('int_read_cells') }} as cells
    semi join published on cells.variable_id = published.variable_id
    anti join sentinels on cells.variable_id = sentinels.variable_id and cells.value = sentinels.value
    inner join {{ ref('int_source_rows') }} as source_rows on cells.row_id = source_rows.row_id
    where cells.magnitude is not null and not cells.is_missing_code
),

-- The younger ages that follow on from the limit, up to the first gap of more than three years.
steps_down as (
    select
        numbers.*,
        lag(numbers.magnitude, 1, published.minimum) over (
            partition by numbers.variable_id order by numbers.magnitude desc
        ) - numbers.magnitude as gap
    from numbers
    inner join published on numbers.variable_id = published.variable_id
    where published.is_age and numbers.magnitude >= 0 and numbers.magnitude < published.minimum
),

following_on as (
    select *
    from steps_down
    qualify max(gap) over (partition by variable_id order by magnitude desc) <= 3
),

youngest as (
    select variable_id, cast(floor(min(magnitude)) as integer) as age, count(distinct patient_id) as n_patients
    from following_on
    group by variable_id
    having n_patients > 1
),

counts as (
    select
        numbers.variable_id,
        count(distinct numbers.patient_id) as n_patients,
        count(distinct numbers.patient_id) filter (numbers.magnitude < 0) as n_negative,
        count(distinct numbers.patient_id)
        filter (numbers.magnitude < coalesce(youngest.age, published.minimum)) as n_below,
        count(distinct numbers.patient_id) filter (numbers.magnitude > published.maximum) as n_above
    from numbers
    inner join published on numbers.variable_id = published.variable_id
    left join youngest on numbers.variable_id = youngest.variable_id
    group by numbers.variable_id
)

select
    published.variable_id,
    published.instrument,
    published.minimum as published_minimum,
    published.maximum as published_maximum,
    case
        when {{ is_pattern('counts.n_negative', 'counts.n_patients') }} then null
        when {{ is_pattern('counts.n_below', 'counts.n_patients') }} then 0
        -- A study of young children gains younger ones, and a lower limit would only be in their way.
        when youngest.age < 10 then 0
        else coalesce(youngest.age, published.minimum)
    end as minimum,
    if({{ is_pattern('counts.n_above', 'counts.n_patients') }}, null, published.maximum) as maximum
from published
left join counts on published.variable_id = counts.variable_id
left join youngest on published.variable_id = youngest.variable_id
