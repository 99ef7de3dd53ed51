-- What was dropped, folded or inferred while naming a study table's columns.
with columns as (
    select * from {{ ref('stg_audit__columns') }}
),

names as (
    select * from {{ ref('stg_audit__names') }}
),

dictionary as (
    select * from {{ source('raw', 'audit_dictionary') }}
),

variables as (
    select * from {{ ref('int_variables') }}
)

select
    'column_dropped' as kind,
    if(title = '', label, title) as subject,
    'Column ' || column_id || ' is empty and ' || if(title = '', 'has no title', 'only marks a section')
    || ', so it is left out.' as message
from columns
where is_marker
union all
select
    'columns_folded' as kind,
    name as subject,
    'Columns ' || string_agg(column_id, ', ' order by column_id) || ' repeat ''' || arg_min(title, column_id)
    || ''' and are one variable, which holds the first of them that has a value.' as message
from names
group by name
having count(*) > 1
union all
select
    'column_inferred' as kind,
    names.title as subject,
    'Column ' || names.column_id || ' is not in the dictionary. It is inferred to be ' || variables.name
    || ' (' || variables.data_type || ', ' || variables.category || ').' as message
from names
inner join variables on names.variable_id = variables.variable_id
where names.dictionary_row is null and exists (select 1 from dictionary)
union all
select
    'dictionary_inferred' as kind,
    'data_dictionary' as subject,
    'No dictionary was given, so names, types and categories are inferred. Review them in data_dictionary; '
    || '''studymart init'' writes a copy to correct and pass back in.' as message
where exists (select 1 from names) and not exists (select 1 from dictionary)
union all
select
    'field_not_in_export' as kind,
    dictionary.name as subject,
    'The dictionary lists this variable on line ' || dictionary.dictionary_row
    || ', but the export has no such column.' as message
from dictionary
anti join names on dictionary.dictionary_row = names.dictionary_row
union all
select
    'range_not_used' as kind,
    limits.field as subject,
    'The range table lists this variable, but the study has none of that name.' as message
from {{ source('raw', 'limits') }} as limits
anti join variables on limits.field = variables.field
where limits.origin = 'range table'
