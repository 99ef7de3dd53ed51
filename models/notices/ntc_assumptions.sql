-- The built-in assumptions that gave way to a study table's data, and the codes that it may use for missing values.
with variables as (
    select * from {{ ref('int_variables') }}
),

tolerated as (
    select
        tolerated.*,
        variables.name,
        variables.original_name,
        variables.is_key,
        variables.data_type,
        case tolerated.reason
            when 'word' then 'words that recur'
            when 'bound' then 'bounds such as <5'
            when 'partial_date' then 'partial dates'
            else 'text of other kinds'
        end as wording
    from {{ ref('int_tolerated_values') }} as tolerated
    inner join variables on tolerated.variable_id = variables.variable_id
),

stated_sides as (
    select field, count(minimum) > 0 as has_minimum, count(maximum) > 0 as has_maximum
    from {{ ref('stg_settings__limits') }}
    group by field
),

readings as (
    select readings.*, variables.name, variables.data_type
    from {{ ref('int_readings') }} as readings
    inner join variables on readings.variable_id = variables.variable_id
    where not variables.is_validated and not variables.is_key
),

spans as (
    select variable_id, min(magnitude) as lowest, max(magnitude) as highest
    from readings
    where data_type = 'numeric' and not is_missing_code
    group by variable_id
),

-- 9 is a code among yes and no, and an age among ages. Listed for the whole table, it would blank those too.
ordinary_elsewhere as (
    select sentinels.value
    from (select distinct value from tolerated where reason = 'sentinel') as sentinels
    inner join spans on try_cast(sentinels.value as double) between spans.lowest and spans.highest
    where spans.variable_id not in (
            select tolerated.variable_id from tolerated
            where tolerated.reason = 'sentinel' and tolerated.value = sentinels.value
        )
    union
    select readings.value
    from readings
    semi join tolerated on readings.value = tolerated.value and tolerated.reason = 'sentinel'
    anti join tolerated as own on readings.variable_id = own.variable_id and readings.value = own.value
    where readings.magnitude is not null and not readings.is_missing_code
),

likely_codes as (
    select
        tolerated.name,
        tolerated.original_name,
        sum(tolerated.n_cells) as n_cells,
        '[' || string_agg(to_json(tolerated.value), ', ' order by tolerated.value) || ']' as codes,
        bool_or(ordinary_elsewhere.value is not null and not tolerated.is_key) as is_ordinary_elsewhere
    from tolerated
    left join ordinary_elsewhere on tolerated.value = ordinary_elsewhere.value
    where tolerated.reason = 'sentinel'
    group by tolerated.name, tolerated.original_name
)

-- A code is one of a short list of ours, so naming it gives away nothing about a patient.
select
    'likely_missing_code' as kind,
    name as subject,
    n_cells || if(n_cells = 1, ' cell holds', ' cells hold')
    || ' what looks like a code for a missing value, and nothing is removed. If it is one, write '''
    || if(
        is_ordinary_elsewhere,
        'column_missing_codes: {' || to_json(original_name) || ': ' || codes || '}',
        'missing_codes: ' || codes
    ) || ''' in study.yml, or add to that setting if it is there.'
    || if(is_ordinary_elsewhere, ' Listing it under missing_codes would also blank real values of other columns.', '')
        as message
from likely_codes
union all
select
    'code_among_values' as kind,
    readings.name as subject,
    sum(readings.n_cells) || ' of its cells are read as missing, though their code lies among its ordinary values. If '
    || 'they are real, move that code from missing_codes to column_missing_codes, under the columns that use it.'
        as message
from readings
inner join spans on readings.variable_id = spans.variable_id
semi join {{ ref('stg_missing_codes') }} as codes
    on try_cast(readings.value as double) = try_cast(codes.code as double)
where readings.is_missing_code and try_cast(readings.value as double) between spans.lowest and spans.highest
group by readings.name
union all
select
    'type_gave_way' as kind,
    name as subject,
    sum(n_cells) || ' values do not fit the inferred type ' || data_type || ', too many to be slips: '
    || string_agg(distinct wording, ' and ' order by wording)
    || '. They are kept as text, have no typed value and raise no query. '
    || 'List them under missing_codes, or give data_type in a dictionary to have them queried.' as message
from tolerated
where check_id = 'invalid_value' and reason != 'sentinel'
group by name, data_type
union all
select
    'future_dates' as kind,
    name as subject,
    sum(n_cells) || ' dates, which is most of them, are in the future, as planned or shifted dates are. They raise no '
    || 'query. To have them queried, name the column as visit_date under keys in study.yml.' as message
from tolerated
where reason = 'future'
group by name
union all
select
    'limit_gave_way' as kind,
    variables.name as subject,
    'The built-in range for ' || limits.instrument || ', ' || limits.published_minimum || ' to '
    || limits.published_maximum || ', does not fit this study, so the lower limit is '
    || coalesce(cast(limits.minimum as varchar), 'lifted') || ' and the upper is '
    || coalesce(cast(limits.maximum as varchar), 'lifted') || '. Give the study''s own as ''limits: {'
    || variables.name || ': {min: LOW, max: HIGH}}'' in study.yml.' as message
from {{ ref('int_assumed_limits') }} as limits
inner join variables on limits.variable_id = variables.variable_id
left join stated_sides on variables.name = stated_sides.field
where (limits.minimum is distinct from limits.published_minimum and stated_sides.has_minimum is not true)
    or (limits.maximum is distinct from limits.published_maximum and stated_sides.has_maximum is not true)
union all
select
    'invariance_gave_way' as kind,
    variables.name as subject,
    'Its name suggests that it never changes, but it does in ' || changing.n_changed || ' of ' || changing.n_patients
    || ' patients. It is read as time-varying, so it is not filled and raises no conflict. If it cannot change, '
    || 'check that one id is one person, and write ''time_invariant: [' || variables.name || ']'' in study.yml.'
        as message
from {{ ref('int_changing_variables') }} as changing
inner join variables on changing.variable_id = variables.variable_id
union all
select
    'column_inferred' as kind,
    names.title as subject,
    'Column ' || names.column_id || ' is not in the dictionary. It is inferred to be ' || variables.name
    || ' (' || variables.data_type || ', ' || variables.category || ').' as message
from {{ ref('stg_tables__names') }} as names
inner join variables on names.variable_id = variables.variable_id
where names.is_left_out_of_dictionary
union all
select
    'range_not_used' as kind,
    limits.field as subject,
    'The range table lists this variable, but the study has none of that name.' as message
from {{ ref('stg_settings__limits') }} as limits
anti join variables on limits.field = variables.field
where limits.origin = 'range table'
