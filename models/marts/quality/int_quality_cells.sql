-- One row per row and field that is hidden, filled, or holds anything but a plain answer. These are few. Plain answers
-- are counted in bulk, and blanks by subtraction.
{{ config(materialized='portable_view', schema='intermediate', access='protected') }}

with variables as (
    select
        variable_id,
        field,
        form,
        code is not null as is_box,
        is_plain_answer,
        min(variable_id) over (partition by field) as field_id
    from {{ ref('int_variables') }}
),

forms as not materialized (
    select
        row_id,
        form,
        is_started,
        is_due
    from {{ ref('int_quality_forms') }}
),

missing_codes as (
    select
        variable_id,
        value
    from {{ ref('int_values') }}
    where is_missing_code
),

held as (
    select
        cells.*,
        missing_codes.value is not null as is_missing_code,
        false as is_filled
    from {{ ref('int_cells') }} as cells
    semi join variables on cells.variable_id = variables.variable_id and not variables.is_plain_answer
    left join missing_codes on cells.variable_id = missing_codes.variable_id and cells.value = missing_codes.value
    union all
    -- Filling also reaches rows that do not have the form.
    select
        cells.*,
        false as is_missing_code,
        true as is_filled
    from {{ ref('int_filled_cells') }} as cells
    inner join variables on cells.variable_id = variables.variable_id
    semi join forms on cells.row_id = forms.row_id and variables.form = forms.form
),

-- A checkbox is one question, which any tick answers.
answers as (
    select
        held.row_id,
        variables.field_id,
        variables.form,
        held.is_missing_code,
        held.is_filled
    from held
    inner join variables on held.variable_id = variables.variable_id and not variables.is_box
    union all
    select
        held.row_id,
        variables.field_id,
        variables.form,
        bool_or(held.is_missing_code) as is_missing_code,
        bool_or(held.is_filled) as is_filled
    from held
    inner join variables on held.variable_id = variables.variable_id and variables.is_box
    where held.value != '0'
    group by held.row_id, variables.field_id, variables.form
),

hidden as (
    select
        logic.row_id,
        variables.field_id,
        variables.form,
        get_bit(study_rows.recorded, variables.field_id) = 1 as is_ever_recorded
    from {{ ref('int_logic') }} as logic
    inner join variables on logic.subject = variables.field and variables.variable_id = variables.field_id
    inner join {{ ref('int_rows') }} as study_rows on logic.row_id = study_rows.row_id
    anti join answers on logic.row_id = answers.row_id and variables.field_id = answers.field_id
    where logic.purpose = 'branching' and logic.result = 'false'
        and (variables.is_box or get_bit(study_rows.entered, variables.field_id) = 0)
),

cells as (
    select
        *,
        false as is_hidden,
        true as is_ever_recorded
    from answers
    union all by name
    select
        *,
        true as is_hidden,
        false as is_missing_code,
        false as is_filled
    from hidden
),

-- Nearly every cell is on a started form, so looking up only the others is far cheaper.
unstarted_forms as (
    select * from forms
    where not is_started
)

select
    cells.row_id,
    cells.field_id,
    cells.is_missing_code,
    cells.is_filled,
    cells.is_hidden,
    cells.is_ever_recorded,
    unstarted_forms.row_id is null as is_started,
    coalesce(unstarted_forms.is_due, true) as is_due
from cells
left join unstarted_forms on cells.row_id = unstarted_forms.row_id and cells.form = unstarted_forms.form
