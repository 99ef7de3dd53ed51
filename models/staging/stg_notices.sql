-- What the loaders and the staging models assumed, skipped or folded.
{{ config(materialized='direct_table') }}

with columns as (
    select * from {{ ref('stg_tables__columns') }}
),

names as (
    select * from {{ ref('stg_tables__names') }}
),

dictionary as (
    select * from {{ source('raw', 'audit_dictionary') }}
),

codes as (
    select * from {{ ref('stg_redcap__codes') }}
),

doubtful_na as (
    select na_files.file_name, string_agg(na_columns.field, ', ' order by na_columns.place) as fields
    from {{ source('raw', 'na_files') }} as na_files
    inner join {{ source('raw', 'na_columns') }} as na_columns on na_files.file_number = na_columns.file_number
    semi join {{ ref('stg_redcap__na_codes') }} as na_codes
        on na_files.file_number = na_codes.file_number and na_codes.is_doubtful
    group by na_files.file_number, na_files.file_name
)

select kind, subject, message from {{ source('raw', 'notices') }}
union all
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
    'columns_not_folded' as kind,
    arg_min(title, column_id) as subject,
    'Columns ' || string_agg(column_id, ', ' order by column_id)
    || ' ask alike but mostly differ, so they are separate variables.' as message
from names
where broken_fold is not null
group by broken_fold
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
    'ambiguous_label' as kind,
    field as subject,
    'Two codes share one label, so in a label export the code is ambiguous. ' || sum(n_cells)
    || ' cells keep the label. Export raw codes to tell them apart.' as message
from codes
where is_ambiguous
group by field
union all
select distinct
    'coding_assumed' as kind,
    field as subject,
    'Its values could be codes or labels, and the file does not show which. They are read as '
    || if(has_labels, 'labels.', 'codes.') as message
from codes
where is_style_assumed
union all
select
    'na_is_a_code' as kind,
    file_name as subject,
    'R writes a blank as NA, which is also a code of ' || fields || '. There it is read as the code, except on a form '
    || 'that holds nothing else. Pass REDCap''s own export to tell the two apart.' as message
from doubtful_na
union all
select distinct
    'instances_inferred' as kind,
    file_name as subject,
    'The file has no redcap_repeat_instance column, so instances are numbered in the order of its rows, and may have '
    || 'other numbers in REDCap. In the report''s options, include the repeating instance fields.' as message
from {{ ref('stg_redcap__instances') }}
where repeat_instance is not null
union all
select
    'limit_assumed' as kind,
    field as subject,
    'Its ' || side || ' ''' || written || ''' may have decimals or thousands, and is read as ' || meant
    || '. If that is wrong, give it under limits in study.yml.' as message
from {{ ref('stg_redcap__doubtful_limits') }}
where is_assumed
