-- One row per distinct value that starts with a number and has at most a denominator and a unit after it.
with variables as (
    select
        variable_id,
        is_validated,
        coalesce(validation like '%comma_decimal', false) as has_comma_validation,
        coalesce(validation = 'integer', false) as is_integer,
        coalesce(declared_type, 'numeric') = 'numeric' as may_be_numeric
    from {{ ref('stg_variables') }}
    where not is_validated or declared_type = 'numeric'
        or field in (select limits.field from {{ ref('stg_settings__limits') }} as limits)
),

spelled as (
    select
        variables.*,
        distinct_values.value,
        distinct_values.n_cells,
        {{ ascii_digits('distinct_values.value') }} as spelling
    from {{ ref('int_values') }} as distinct_values
    inner join variables on distinct_values.variable_id = variables.variable_id
    where not distinct_values.is_missing_code
),

-- A lone "2 500" may be two numbers. Gaps mark thousands where they always do, twice or with a mark that nobody types.
grouped_by_gaps as (
    select variable_id
    from spelled
    where regexp_matches(spelling, '^[+-]?\d+[\pZ''’]\d')
    group by variable_id
    having bool_and(regexp_full_match(spelling, '[+-]?[1-9]\d{0,2}([\pZ''’]\d{3})+([.,]\d+)?(\pZ*\pL\D*)?'))
        and (count(*) > 1 or bool_or(not regexp_matches(spelling, '\d \d')))
),

without_gaps as (
    select
        spelled.* exclude (spelling),
        if(
            grouped_by_gaps.variable_id is null,
            spelled.spelling,
            regexp_replace(spelled.spelling, '[\pZ''’](\d{3})', '\1', 'g')
        ) as spelling
    from spelled
    left join grouped_by_gaps on spelled.variable_id = grouped_by_gaps.variable_id
),

split as (
    select
        *,
        unnest(regexp_extract( -- noqa: AL03
            spelling,
            '^([+-]?)([\d.,]*\d\.?)([eE][+-]?\d+)?(\s*/\s*\d+(?:[.,]\d+)?)?[\s\pZ]*(.*)$',
            ['sign', 'digits', 'exponent', 'denominator', 'unit']
        ))
    from without_gaps
),

-- A unit is one or two words, and not one that changes the number, as in "5 or more" and "10k".
well_formed as (
    select *
    from split
    where digits != ''
        -- In 1O a letter has slipped in for a digit.
        and not regexp_matches(spelling, '\d[OoI]$')
        and (not is_validated or (denominator = '' and unit = ''))
        and (
            unit = ''
            or (
                regexp_full_match(unit, '/?[\pL%°][\pL%°/.²³]*( [\pL/.]+)?(/(1[.,]73 ?)?m\^?[23])?')
                and not regexp_matches(unit, '(?i)^(k|e|x)$|\b(or|to|and|plus|max|min\.? or|thousand|million|half)\b')
            )
        )
),

notations as (
    select
        *,
        case
            when regexp_full_match(digits, '\d+\.?') then 'whole'
            when exponent != '' and regexp_full_match(digits, '\d[.,]\d+') then if(',' in digits, 'comma', 'dot')
            when regexp_full_match(digits, '[1-9]\d{0,2}\.\d{3}') then 'dot or thousands'
            when regexp_full_match(digits, '[1-9]\d{0,2},\d{3}') then 'comma or thousands'
            when regexp_full_match(digits, '\d*\.\d+') then 'dot'
            when regexp_full_match(digits, '\d*,\d+') then 'comma'
            when regexp_full_match(digits, '[1-9]\d{0,2}(,\d{3})+(\.\d+)?') then 'dot, with thousands'
            when regexp_full_match(digits, '[1-9]\d{0,2}(\.\d{3})+(,\d+)?') then 'comma, with thousands'
        end as notation
    from well_formed
),

column_evidence as (
    select
        variable_id,
        may_be_numeric,
        coalesce(sum(n_cells) filter (notation in ('comma', 'comma, with thousands')), 0) as n_commas,
        coalesce(sum(n_cells) filter (notation in ('dot', 'dot, with thousands')), 0) as n_dots,
        bool_or(notation = 'dot, with thousands') as groups_with_commas,
        bool_or(notation = 'comma, with thousands') as groups_with_dots
    from notations
    group by variable_id, may_be_numeric
),

-- A column that proves nothing follows the file, if the whole file uses commas.
conventions as (
    select
        variable_id,
        groups_with_commas,
        groups_with_dots,
        if(
            n_commas + n_dots > 0,
            n_commas > n_dots,
            sum(n_commas) filter (may_be_numeric) over () > 0 and sum(n_dots) filter (may_be_numeric) over () = 0
        ) is true as uses_commas
    from column_evidence
),

standardised as (
    select
        notations.*,
        conventions.uses_commas or notations.has_comma_validation as reads_commas,
        case
            when notations.notation in ('whole', 'dot') then notations.digits
            when notations.notation = 'dot, with thousands' then replace(notations.digits, ',', '')
            when notations.is_integer and notations.notation = if(reads_commas, 'dot', 'comma') || ' or thousands'
                then translate(notations.digits, '.,', '')
            when notations.notation = 'dot or thousands' and conventions.groups_with_dots and reads_commas
                then replace(notations.digits, '.', '')
            when notations.notation = 'dot or thousands' and (notations.is_validated or not reads_commas)
                then notations.digits
            when notations.notation = 'comma or thousands' and conventions.groups_with_commas and not reads_commas
                then replace(notations.digits, ',', '')
            when notations.notation like 'comma%' and reads_commas
                then replace(replace(notations.digits, '.', ''), ',', '.')
        end as plain_digits
    from notations
    inner join conventions on notations.variable_id = conventions.variable_id
    where notations.notation is not null
)

select
    variable_id,
    value,
    n_cells,
    nullif(unit, '') as unit,
    nullif(trim(denominator, ' /'), '') as denominator,
    sign || plain_digits || exponent as number_text,
    -- As it was typed, before a program wrote 200000 as 2e+05, or 1.2 as 1.2000000000000002.
    case
        when exponent = '' and not regexp_matches(plain_digits, '\.\d*(0{9}|9{9})\d{1,2}$') then number_text
        when exponent = '' and length(plain_digits) < 17 then number_text
        when try_cast(number_text as double) = 0 then '0'
        when abs(try_cast(number_text as double)) not between 1e-6 and 1e17 then number_text
        else
            regexp_replace(
                cast(try_cast(printf('%.15g', try_cast(number_text as double)) as decimal(38, 20)) as varchar),
                '\.?0+$',
                ''
            )
    end as plain_text,
    plain_digits is null and notation like '% or thousands' as is_ambiguous
from standardised
where coalesce(isfinite(try_cast(number_text as double)), true)
