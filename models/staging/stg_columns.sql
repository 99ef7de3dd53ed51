-- One row per source column that feeds a variable.
{{ config(materialized='direct_table') }}

with table_columns as (
    select * from {{ ref('stg_tables__names') }}
),

columns as (
    select table_columns.column_id, table_columns.variable_id, '' as form, first_columns.role, false as has_idle_zeros
    from table_columns
    inner join table_columns as first_columns on table_columns.variable_id = first_columns.column_id
    union all by name
    select
        column_id,
        export_order as variable_id,
        file_id,
        form,
        field,
        role,
        -- REDCap exports 0 for the boxes and the status of a form that nobody has opened.
        code is not null or coalesce(role = 'status', false) as has_idle_zeros
    from {{ source('raw', 'columns') }}
    where variable is not null
)

select *, count(*) over (partition by variable_id) > 1 as has_rivals
from columns
