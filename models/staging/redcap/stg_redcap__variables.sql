-- One row per variable of a REDCap export: a field, one box of a checkbox, or a column that REDCap adds.
with columns as (
    select distinct export_order, variable, field, code, form, role
    from {{ source('raw', 'columns') }}
    where variable is not null
),

fields as (
    select * from {{ source('raw', 'fields') }}
),

choices as (
    select * from {{ source('raw', 'choices') }}
),

missing_codes as (
    select * from {{ source('raw', 'missing_codes') }}
),

forms as (
    select * from {{ source('raw', 'forms') }}
),

validation_types as (
    select * from {{ ref('validation_types') }}
),

blind_spots as (
    select * from {{ source('raw', 'blind_spots') }}
),

doubtful_na as (
    select * from {{ source('raw', 'doubtful_na') }}
),

choice_lists as (
    select
        field,
        -- A piece without a code has no label of its own, and is shown as it was written.
        string_agg(if(original_label is null, label, code || ', ' || label), ' | ' order by position) as choices
    from choices
    group by field
)

select
    columns.export_order as variable_id,
    columns.variable as name,
    columns.variable as original_name,
    columns.field,
    columns.code,
    columns.form,
    columns.role,
    fields.label as field_label,
    fields.label
    || coalesce(' (choice=' || coalesce(choices.label, missing_codes.label, columns.code) || ')', '') as label,
    fields.original_label,
    fields.telling_label,
    row_number() over (order by columns.export_order) as dictionary_position,
    true as is_validated,
    true as holds_codes,
    true as is_entered_per_event,
    list_contains(blind_spots.unshown_fields, columns.field) as is_unshown,
    list_contains(blind_spots.guessed_fields, columns.field) as is_guessed,
    list_contains(doubtful_na.doubtful_na_fields, columns.field) as has_doubtful_na,
    fields.note as description,
    fields.field_type,
    nullif(fields.validation, '') as validation,
    nullif(fields.branching_logic, '') as branching_logic,
    fields.calculation,
    fields.max_checked,
    fields.is_identifier,
    fields.is_required,
    fields.is_hidden,
    fields.takes_missing_codes,
    choices.is_exclusive,
    columns.code is not null and choices.code is null as is_missing_code_box,
    choice_lists.choices,
    forms.label as instrument,
    validation_types.pattern as valid_pattern,
    validation_types.noun,
    if(columns.role = 'record', 'time_invariant', 'time_varying') as category,
    case
        when columns.role = 'record' then 'text'
        when fields.field_type = 'checkbox' then 'checkbox'
        when fields.field_type in ('yesno', 'truefalse') then 'binary'
        when fields.field_type in ('radio', 'dropdown') and choice_lists.choices is not null then 'categorical'
        when fields.field_type in ('calc', 'slider') then 'numeric'
        else coalesce(validation_types.data_type, 'text')
    end as declared_type
from columns
inner join fields on columns.field = fields.field
left join blind_spots on true
left join doubtful_na on true
left join forms on columns.form = forms.form
left join choices on columns.field = choices.field and columns.code = choices.code
left join missing_codes on columns.code = missing_codes.code
left join choice_lists on columns.field = choice_lists.field
left join validation_types on fields.field_type = 'text' and fields.validation = validation_types.validation
