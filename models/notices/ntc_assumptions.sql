-- The built-in assumptions that gave way to a study table's data, and the codes that it may use for missing values.
with variables as (
    select variable_id, name, data_type from {{ ref('int_variables') }}
),

excused as (
    select
        excused.*,
        variables.name,
        variables.data_type,
        case excused.reason
            when 'word' then 'words that recur'
            when 'bound' then 'bounds such as <5'
            when 'partial_date' then 'partial dates'
            else 'text of other kinds'
        end as wording
    from {{ ref('int_excused_values') }} as excused
    inner join variables on excused.variable_id = variables.variable_id
),

stated_sides as (
    select field, count(minimum) > 0 as has_minimum, count(maximum) > 0 as has_maximum
    from {{ source('raw', 'limits') }}
    group by field
)

-- A code is one of a short list of ours, so naming it gives away nothing about a patient.
select
    'likely_missing_code' as kind,
    name as subject,
    sum(n_cells) || if(sum(n_cells) = 1, ' cell holds', ' cells hold')
    || ' what looks like a code for a missing value, and nothing is removed. If it is one, write ''missing_codes: ['
    || string_agg(to_json(value), ', ' order by value) || ']'' in study.yml.' as message
from excused
where reason = 'sentinel'
group by name
union all
select
    'type_gave_way' as kind,
    name as subject,
    sum(n_cells) || ' values do not fit the inferred type ' || data_type || ', too many to be slips: '
    || string_agg(distinct wording, ' and ' order by wording)
    || '. They are kept as text, have no typed value and raise no query. '
    || 'List them under missing_codes, or give data_type in a dictionary to have them queried.' as message
from excused
where check_id = 'invalid_value' and reason != 'sentinel'
group by name, data_type
union all
select
    'future_dates' as kind,
    name as subject,
    sum(n_cells) || ' dates, which is most of them, are in the future, as planned or shifted dates are. They raise no '
    || 'query. To have them queried, name the column as visit_date under keys in study.yml.' as message
from excused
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
    'columns_not_folded' as kind,
    arg_min(title, column_id) as subject,
    'Columns ' || string_agg(column_id, ', ' order by column_id)
    || ' ask alike but mostly differ, so they are separate variables.' as message
from {{ ref('stg_audit__names') }}
where broken_fold is not null
group by broken_fold
