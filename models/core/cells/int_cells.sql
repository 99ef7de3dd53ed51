-- One row per cell that holds a value, as entered: the data that the checks see.
with entries as not materialized (
    select * from {{ ref('int_entries') }}
),

started_forms as (
    select row_id, form from {{ ref('int_forms_with_data') }}
    where is_started
),

zero_columns as (
    select distinct variable_id, form from {{ ref('stg_columns') }}
    where has_idle_zeros
),

-- Where several columns feed one variable, the first that holds a value counts; `conflicting_value` reports the rest.
settled as not materialized (
    select row_id, variable_id, value, has_idle_zeros
    from entries
    where not has_rivals
    union all
    select row_id, variable_id, arg_min(value, column_id) as value, has_idle_zeros
    from entries
    where has_rivals and not (has_idle_zeros and value = '0')
    group by row_id, variable_id, has_idle_zeros
),

-- A box or status is 0 on a started form and blank on any other, however the export spelled it.
boxes_and_statuses as (
    select row_id, variable_id, value
    from settled
    where has_idle_zeros and value != '0'
),

zeros as (
    select started_forms.row_id, zero_columns.variable_id, '0' as value
    from started_forms
    inner join zero_columns on started_forms.form = zero_columns.form
    anti join boxes_and_statuses
        on started_forms.row_id = boxes_and_statuses.row_id
        and zero_columns.variable_id = boxes_and_statuses.variable_id
)

select row_id, variable_id, value from settled
where not (has_idle_zeros and value = '0')
union all
select row_id, variable_id, value from zeros
