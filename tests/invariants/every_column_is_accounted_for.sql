-- Every source column feeds a variable of the data dictionary, or is an empty marker that a notice names.
select columns.column_id
from {{ source('raw', 'columns') }} as columns
left join {{ ref('stg_columns') }} as fed on columns.column_id = fed.column_id
left join {{ ref('int_variables') }} as variables on fed.variable_id = variables.variable_id
left join {{ ref('data_dictionary') }} as dictionary on variables.name = dictionary.name
where dictionary.name is null
    and columns.column_id not in (
        select markers.column_id from {{ ref('stg_tables__columns') }} as markers
        where markers.is_marker and markers.is_empty
    )
