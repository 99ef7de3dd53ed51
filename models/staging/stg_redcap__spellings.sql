-- One row per distinct value of a coded column, with what it would mean as a code and as a label.
with columns as (
    select
        columns.column_id,
        columns.file_id,
        variables.field,
        variables.code as box_code,
        variables.declared_type,
        variables.takes_missing_codes
    from {{ source('raw', 'columns') }} as columns
    inner join {{ ref('stg_redcap__variables') }} as variables on columns.export_order = variables.variable_id
),

missing_codes as (
    select * from {{ source('raw', 'missing_codes') }}
),

choices as (
    select field, code, label, original_label from {{ source('raw', 'choices') }}
),

coded_columns as (
    select * from columns
    where declared_type in ('checkbox', 'binary', 'categorical')
        or (takes_missing_codes and exists (select 1 from missing_codes))
),

column_values as (
    select
        column_id,
        value,
        count(*) as n_cells
    from {{ ref('stg_cells') }}
    where column_id in (select coded_columns.column_id from coded_columns)
    group by column_id, value
),

-- A field's own choice wins over a missing-data code. Free text may say "Unknown" without meaning the code.
labels as (
    select field, code, 1 as priority, unnest([label, original_label]) as label
    from choices
    union all
    select
        fields.field,
        missing_codes.code,
        2 as priority,
        unnest([
            missing_codes.label || ' (' || missing_codes.code || ')',
            if(fields.declared_type = 'text', null, missing_codes.label)
        ]) as label
    from (select distinct field, declared_type from coded_columns where takes_missing_codes) as fields
    cross join missing_codes
),

candidates as (
    select
        column_values.column_id,
        column_values.value,
        labels.code
    from column_values
    inner join coded_columns on column_values.column_id = coded_columns.column_id
    inner join labels
        on coded_columns.field = labels.field
        and {{ without_formatting('column_values.value') }} = {{ without_formatting('labels.label') }}
    where coded_columns.box_code is null or coded_columns.box_code = labels.code
    qualify
        rank() over (
            partition by column_values.column_id, column_values.value
            order by column_values.value != labels.label, labels.priority
        ) = 1
),

label_codes as (
    select column_id, value, list(distinct code) as codes_of_label
    from candidates
    group by column_id, value
),

-- Spreadsheets and scripts turn the code 1 into 1.0 or TRUE, and 01 into 1.
code_spellings as (
    select field, code, {{ without_formatting('code') }} as spelling from choices
    union all
    select field, code, if(code = '1', 'true', 'false') as spelling from choices
    qualify bool_and(code in ('0', '1')) over (partition by field)
),

respelled_codes as (
    select field, spelling, any_value(code) as code
    from code_spellings
    where spelling in ('true', 'false') or try_cast(code as double) is not null
    group by field, spelling
    having count(distinct code) = 1
)

select
    coded_columns.file_id,
    column_values.column_id,
    coded_columns.field,
    column_values.value,
    column_values.n_cells,
    coded_columns.declared_type,
    coalesce(label_codes.codes_of_label, []) as codes_of_label,
    coalesce(choices.code, own_missing_codes.code, respelled_codes.code) as code_of_value,
    if(coded_columns.box_code is null, code_of_value is not null, column_values.value in ('0', '1')) as is_code
from column_values
inner join coded_columns on column_values.column_id = coded_columns.column_id
left join label_codes on column_values.column_id = label_codes.column_id and column_values.value = label_codes.value
left join choices on coded_columns.field = choices.field and column_values.value = choices.code
-- A missing-data code is that code, though it may spell a choice's label or code in another way.
left join missing_codes as own_missing_codes
    on column_values.value = own_missing_codes.code and coded_columns.takes_missing_codes
    and coded_columns.box_code is null and coded_columns.declared_type in ('binary', 'categorical')
left join respelled_codes
    on coded_columns.field = respelled_codes.field
    and {{ without_formatting('column_values.value') }} = respelled_codes.spelling
