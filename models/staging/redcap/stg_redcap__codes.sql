-- One row per distinct value of a coded column, with the code that it stands for.
-- A label can look like another choice's code ("1, 0 | 2, 1"), so each file is judged as a whole.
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
),

-- What each value would mean as a code, and as a label.
readings as (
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
),

spellings as (
    select
        *,
        declared_type = 'checkbox' as is_box,
        len(codes_of_label) > 0 as is_label
    from readings
),

files as (
    select file_id, has_label_titles from {{ source('raw', 'files') }}
),

evidence as (
    select
        file_id,
        -- Boxes are left out: scripts often turn them into 0 and 1 and leave the other labels alone.
        count(distinct column_id) filter (is_label and not is_code and not is_box) as n_label_columns,
        count(distinct column_id) filter (is_code and not is_label and not is_box) as n_code_columns,
        coalesce(sum(n_cells) filter (is_label and not is_code and not is_box), 0) as n_labels,
        coalesce(sum(n_cells) filter (is_code and not is_label and not is_box), 0) as n_codes,
        coalesce(bool_or(not is_code) filter (is_box), false) as has_worded_boxes,
        coalesce(bool_and(is_label) filter (is_box), false) as every_tick_is_a_label
    from spellings
    group by file_id
),

styles as (
    select
        evidence.file_id,
        evidence.every_tick_is_a_label,
        evidence.n_labels = evidence.n_codes as is_assumed,
        if(
            is_assumed,
            evidence.has_worded_boxes or files.has_label_titles,
            (evidence.n_label_columns, evidence.n_labels) > (evidence.n_code_columns, evidence.n_codes)
        ) as has_labels
    from evidence
    inner join files on evidence.file_id = files.file_id
)

select
    spellings.file_id,
    spellings.column_id,
    spellings.field,
    spellings.value,
    spellings.n_cells,
    case
        when spellings.is_box and spellings.is_label and styles.has_labels and styles.every_tick_is_a_label then '1'
        when spellings.is_box and lower(spellings.value) in ('0', '0.0', 'unchecked', 'false') then '0'
        when spellings.is_box and lower(spellings.value) in ('1', '1.0', 'checked', 'true') then '1'
        when spellings.is_box and spellings.is_label then '1'
        when styles.has_labels and len(spellings.codes_of_label) = 1 then spellings.codes_of_label[1]
        when spellings.is_box or (styles.has_labels and spellings.is_label) then spellings.value
        else coalesce(spellings.code_of_value, spellings.value)
    end as code,
    styles.has_labels and not spellings.is_box and len(spellings.codes_of_label) > 1 as is_ambiguous,
    styles.is_assumed and spellings.is_code and spellings.is_label and not spellings.is_box
    and spellings.codes_of_label != [spellings.code_of_value] as is_style_assumed,
    styles.has_labels
from spellings
inner join styles on spellings.file_id = styles.file_id
