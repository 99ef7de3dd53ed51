-- One row per row and REDCap form that holds data.
with variables as (
    select
        variable_id,
        form,
        coalesce(role, '') = 'timestamp' as is_timestamp,
        -- REDCap stores calculations and survey timestamps by itself, also on forms that nobody has opened.
        calculation is null and not is_timestamp as is_typed_in
    from {{ ref('stg_variables') }}
    where form != '' and not is_key
),

entries as (
    select * from {{ ref('int_entries') }}
)

select
    entries.row_id,
    variables.form,
    bool_or(variables.is_typed_in) as is_started
from entries
inner join variables on entries.variable_id = variables.variable_id
where not (entries.has_idle_zeros and entries.value = '0')
    and not (variables.is_timestamp and entries.value = '[not completed]')
group by entries.row_id, variables.form
