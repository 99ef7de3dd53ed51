-- One row per level of a categorical variable, in order, with the entered values that stand for it.
with readings as not materialized (
    select * from {{ ref('int_readings') }}
    where not is_missing_code and n_cells > 0
),

choices as (
    select * from {{ ref('stg_choices') }}
    where not is_missing
),

coded as (
    select distinct variable_id from choices
),

-- A study table's "binary" variable may hold two other words.
contradicted as (
    select distinct variable_id from readings
    where contradicts_type
),

variables as (
    select
        variable_id,
        variables.choices as options,
        variables.data_type != 'checkbox' and coded.variable_id is not null as has_choices,
        variables.data_type = 'checkbox'
        or (variables.data_type = 'binary' and not has_choices and contradicted.variable_id is null) as is_yes_or_no
    from {{ ref('int_variables') }} as variables
    left join coded using (variable_id)
    left join contradicted using (variable_id)
    where variables.data_type in ('categorical', 'binary', 'checkbox')
),

entered as (
    select
        readings.variable_id,
        readings.value,
        readings.n_cells,
        case
            when variables.is_yes_or_no then cast(cast(readings.flag as integer) as varchar)
            when variables.has_choices then readings.value
            else {{ without_formatting('readings.value') }}
        end as level_key,
        readings.typed_text
    from readings
    inner join variables on readings.variable_id = variables.variable_id
    where if(variables.is_yes_or_no, readings.flag is not null, readings.typed_text is not null)
),

-- A study table's response options are free text; only bars and semicolons are sure to part them.
options as (
    select
        variable_id,
        string_split(options, if(contains(options, '|'), '|', ';')) as parts,
        trim(unnest(parts)) as label,
        generate_subscripts(parts, 1) as position
    from variables
    where not has_choices and not is_yes_or_no and regexp_matches(options, '[|;]')
),

listed as (
    select variables.variable_id, choices.code as level_key, choices.position, choices.code, choices.label
    from variables
    inner join choices on variables.variable_id = choices.variable_id
    where variables.has_choices
    union all
    select
        variable_id,
        unnest(['0', '1']) as level_key,
        unnest([0, 1]) as position,
        unnest(['0', '1']) as code,
        unnest(['No', 'Yes']) as label
    from variables
    where is_yes_or_no
    union all
    select variable_id, {{ without_formatting('label') }} as level_key, position, label as code, label
    from options
    where label != ''
),

first_listed as (
    select * from listed
    qualify row_number() over (partition by variable_id, level_key order by position) = 1
),

-- Spellings that differ in case or spacing are one level, which takes the commonest of them.
spellings as (
    select
        variable_id,
        level_key,
        list(value order by value) as entered_values,
        list(distinct typed_text) as entered_labels,
        arg_min(value, (-n_cells, value)) as usual_value,
        arg_min(typed_text, (-n_cells, value)) as usual_label
    from entered
    group by variable_id, level_key
),

levels as (
    select
        variable_id,
        spellings.entered_values,
        spellings.entered_labels,
        spellings.usual_value,
        first_listed.code is not null as is_listed,
        coalesce(first_listed.code, spellings.usual_value) as code,
        replace(coalesce(nullif(first_listed.label, ''), first_listed.code, spellings.usual_label), chr(0), ' ')
            as label,
        row_number() over (
            partition by variable_id
            order by
                first_listed.position,
                try_cast(regexp_extract(spellings.usual_value, '^-?\d+(\.\d+)?') as double),
                lower(spellings.usual_value),
                spellings.usual_value
        ) as position
    from first_listed
    full join spellings using (variable_id, level_key)
),

-- The first level is a model's reference, so No moves in front of Yes.
ranked as (
    select
        *,
        min(position) filter (lower(label) in ('yes', 'true')) over (partition by variable_id) as yes_position,
        if(lower(label) in ('no', 'false'), least(position, yes_position - 0.5), position) as rank
    from levels
)

select
    variable_id,
    row_number() over (partition by variable_id order by rank, position) as position,
    code,
    if(count(*) over (partition by variable_id, label) > 1, label || ' (' || code || ')', label) as label,
    entered_values,
    entered_labels,
    usual_value,
    is_listed
from ranked
