-- One row per distinct value of a variable, read as the variable's type, with the fault if it cannot be.
with variables as (
    select * from {{ ref('int_typed_variables') }}
),

ambiguous_labels as (
    select distinct field, value from {{ ref('stg_redcap__codes') }}
    where is_ambiguous
),

-- R and pandas put the day that they count from before a time, and a time zone after it.
bare_times as (
    select
        distinct_values.variable_id,
        distinct_values.value,
        variables.validation,
        regexp_replace(
            lower(distinct_values.value), '^((1899-12-3[01]|1900-01-01|1970-01-01)[ t]|0 days )|(z| utc)$', '', 'g'
        ) as spelling
    from {{ ref('int_values') }} as distinct_values
    inner join variables on distinct_values.variable_id = variables.variable_id
    where variables.data_type = 'time'
),

-- Other programs take 12 minutes 30 for half past twelve, and write 12:30:00. A few write 00:12:30.
times as (
    select
        variable_id,
        value,
        bool_or(regexp_full_match(spelling, '0?0:\d\d:(0[1-9]|[1-5]\d)'))
            over (partition by variable_id) as has_hours_first,
        bool_and(regexp_matches(spelling, '^0?0:')) over (partition by variable_id) as starts_with_zero,
        (validation = 'time' or (validation = 'time_mm_ss' and not has_hours_first))
        and regexp_full_match(spelling, '\d\d?:\d\d:00') as has_added_seconds,
        case
            when coalesce(validation, '') != 'time_mm_ss' then spelling
            when has_added_seconds then '00:' || lpad(left(spelling, -3), 5, '0')
            when regexp_full_match(spelling, '0?0:\d\d:\d\d') then spelling
            -- In a workbook, 00:12:00 comes without its seconds.
            when has_hours_first and starts_with_zero then spelling
            when regexp_full_match(spelling, '\d\d?:\d\d') then '00:' || lpad(spelling, 5, '0')
        end as clock
    from bare_times
),

parsed as (
    select
        distinct_values.*,
        variables.data_type,
        variables.is_validated,
        variables.holds_codes,
        variables.validation,
        variables.valid_pattern,
        variables.holds_codes or variables.lists_choices is true as lists_choices,
        numbers.plain_text as number_text,
        numbers.is_ambiguous as is_ambiguous_number,
        dates.moment,
        dates.is_ambiguous as is_ambiguous_date,
        -- Excel writes #DIV/0! for a formula that fails, and SPSS writes #NULL! for a blank.
        variables.data_type != 'text' and choices.is_on_form is not true
        and distinct_values.value in ('#N/A', '#NULL!', '#DIV/0!', '#VALUE!', '#REF!', '#NUM!') as is_error_mark,
        -- A survey that was opened and left has no time; that is no fault.
        distinct_values.is_missing_code or is_error_mark
        or (variables.role is not distinct from 'timestamp' and distinct_values.value = '[not completed]') as is_exempt,
        case
            when variables.holds_codes then coalesce(choices.label, ambiguous_labels.value)
            when variables.lists_choices then choices.label
            else coalesce(choices.label, distinct_values.value)
        end as label,
        times.clock,
        times.has_added_seconds
    from {{ ref('int_values') }} as distinct_values
    inner join variables on distinct_values.variable_id = variables.variable_id
    left join {{ ref('int_numbers') }} as numbers
        on distinct_values.variable_id = numbers.variable_id and distinct_values.value = numbers.value
    left join {{ ref('int_dates') }} as dates
        on distinct_values.variable_id = dates.variable_id and distinct_values.value = dates.value
    left join {{ ref('stg_choices') }} as choices
        on distinct_values.variable_id = choices.variable_id and distinct_values.value = choices.code
    left join times on distinct_values.variable_id = times.variable_id and distinct_values.value = times.value
    left join ambiguous_labels
        on variables.field = ambiguous_labels.field and distinct_values.value = ambiguous_labels.value
),

typed as (
    select
        *,
        valid_pattern is null or regexp_full_match(coalesce(number_text, value), valid_pattern) as fits_pattern,
        case
            when is_exempt or not fits_pattern then null
            when data_type = 'numeric' then number_text
            when data_type = 'date' then cast(cast(moment as date) as varchar)
            when data_type = 'datetime' then cast(moment as varchar)
            when data_type = 'time' and regexp_full_match(clock, '([01]?\d|2[0-3]):\d\d(:\d\d(\.\d+)?)? ?([ap]m)?')
                then cast({{ clock_time("rtrim(clock, ' apm')", "regexp_extract(clock, '[ap]m')") }} as varchar)
            when data_type in ('binary', 'categorical') then label
        end as typed_text,
        case
            when data_type not in ('binary', 'checkbox') or (holds_codes and value not in ('0', '1')) then null
            else {{ truth('if(holds_codes, value, label)') }}
        end as flag
    from parsed
),

judged as (
    select
        *,
        case
            when is_exempt then null
            when data_type = 'text' then if(fits_pattern, null, 'invalid_value')
            when data_type in ('binary', 'checkbox') and flag is null
                then if(lists_choices, 'invalid_choice', 'invalid_value')
            when data_type = 'checkbox' or typed_text is not null then null
            when data_type = 'categorical' then 'invalid_choice'
            when data_type = 'numeric' and is_ambiguous_number then 'ambiguous_number'
            when data_type in ('date', 'datetime') and is_ambiguous_date then 'ambiguous_date'
            else 'invalid_value'
        end as fault
    from typed
)

select
    variable_id,
    value,
    n_cells,
    is_missing_code,
    typed_text,
    flag,
    fault,
    is_error_mark,
    has_added_seconds,
    -- The value in a standard spelling, for logic. In SPSS, Stata and SAS a missing value takes no part in it.
    case
        when is_declared_missing or is_error_mark then ''
        when typed_text is null then value
        when data_type in ('numeric', 'date', 'datetime') then typed_text
        when validation = 'time_mm_ss' then substr(typed_text, 4)
        when validation = 'time' then regexp_replace(typed_text, ':00$', '')
        else value
    end as standard_text,
    -- Equal for two spellings of one answer.
    coalesce(
        cast(flag as varchar),
        if(data_type = 'numeric', cast(cast(typed_text as double) as varchar), null),
        if(data_type in ('date', 'datetime', 'time'), typed_text, null),
        if(holds_codes and data_type = 'categorical', value, lower(regexp_replace(value, '\s+', ' ', 'g')))
    ) as meaning,
    -- A range applies also to numbers in a column that a study table's dictionary calls binary or text.
    {{ magnitude("if(data_type in ('numeric', 'date', 'datetime', 'time'), typed_text, number_text)") }} as magnitude,
    -- REDCap enforces its types, so there a few faults are never the type's own.
    fault in ('invalid_value', 'invalid_choice')
    and sum(n_cells) filter (fault in ('invalid_value', 'invalid_choice')) over same_variable
    > greatest(sum(n_cells) over same_variable / 2, if(is_validated, 4, 0)) as contradicts_type
from judged
window same_variable as (partition by variable_id)
