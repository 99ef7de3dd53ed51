-- One row per variable, with its final category and the names of its typed companions.
with variables as (
    select
        variables.* exclude (variables.category, variables.choices),
        -- An identifier's value labels can be the patients' names, and the dictionary is shown unmasked.
        if(variables.is_identifier and variables.is_stored_as_text is not null, null, variables.choices) as choices,
        if(changing.variable_id is null, variables.category, 'time_varying') as category
    from {{ ref('int_typed_variables') }} as variables
    left join {{ ref('int_changing_variables') }} as changing on variables.variable_id = changing.variable_id
),

companions as (
    select
        variable_id,
        name,
        unnest(case data_type
            when 'text' then []
            when 'binary' then ['factor', 'bool']
            when 'categorical' then ['factor']
            when 'checkbox' then ['bool']
            else [data_type]
        end) as suffix
    from variables
),

attempts as (
    select range as attempt, if(range = 1, '', '_' || range) as ending
    from range(1, 21)
),

-- Where a real variable has the companion's name, the companion takes the first free number.
free_names as (
    select
        companions.variable_id,
        companions.suffix,
        arg_min(companions.name || '_' || companions.suffix || attempts.ending, attempts.attempt) as name
    from companions
    cross join attempts
    anti join variables on lower(companions.name || '_' || companions.suffix || attempts.ending) = lower(variables.name)
    group by companions.variable_id, companions.suffix
)

select
    variables.*,
    typed.name as typed_column,
    flags.name as bool_column,
    variables.category = 'time_invariant' and not variables.is_entered_per_event as is_asked_once,
    variables.code is null and not variables.is_key and variables.calculation is null
    and coalesce(variables.role, '') != 'timestamp' as is_plain_answer
from variables
left join free_names as typed on variables.variable_id = typed.variable_id and typed.suffix != 'bool'
left join free_names as flags on variables.variable_id = flags.variable_id and flags.suffix = 'bool'
