-- One row per field that a repeating group was expanded to.
select field, form, table_name, column_name, repetitions, group_names
from {{ source('raw', 'group_members') }}
