-- One row per stored calculation, on a started form, that differs from every result that REDCap may have stored.
with logic as not materialized (
    select * from {{ ref('int_logic') }}
),

fresh as (
    select
        logic.row_id,
        fields.form,
        fields.field,
        fields.has_logic,
        fields.data_type,
        -- Where the browser and the server differ, there are several results.
        unnest(string_split(logic.result, chr(31))) as result
    from logic
    inner join {{ ref('int_fields') }} as fields on logic.subject = fields.field
    inner join {{ ref('int_row_forms') }} as row_forms
        on logic.row_id = row_forms.row_id and fields.form = row_forms.form
    where logic.purpose = 'calculation' and row_forms.is_started
),

shown as (
    select row_id, subject as field from logic
    where purpose = 'branching' and result = 'true'
),

compared as (
    select
        fresh.row_id,
        fresh.form,
        fresh.field,
        -- A number field stores nothing else.
        if(fresh.data_type = 'numeric' and try_cast(fresh.result as double) is null, '', trim(fresh.result))
            as fresh_text,
        cells.value,
        coalesce(cells.standard_text, '') as stored
    from fresh
    left join {{ ref('int_read_cells') }} as cells on fresh.row_id = cells.row_id and fresh.field = cells.field
    left join shown on fresh.row_id = shown.row_id and fresh.field = shown.field
    where cells.is_missing_code is not true and (not fresh.has_logic or shown.field is not null)
),

numbers as (
    select
        *,
        try_cast(stored as double) as stored_number,
        try_cast(fresh_text as double) as fresh_number,
        -- As in REDCap's rule H, numbers are compared at the decimals of the shorter. An exponent hides them.
        if(
            regexp_matches(stored || fresh_text, '[eE]'),
            null,
            pow(10, least(length(split_part(stored, '.', 2)), length(split_part(fresh_text, '.', 2))))
        ) * (1 + 1e-14) as scale
    from compared
),

agreements as (
    select
        *,
        stored = fresh_text
        or round(stored_number * scale) = round(fresh_number * scale)
        -- Exports and spreadsheets cut long fractions short, so seven digits are enough too.
        or abs(stored_number - fresh_number) <= 1e-7 * greatest(1, abs(fresh_number))
        or try_cast(stored as timestamp) = try_cast(fresh_text as timestamp) as agrees
    from numbers
)

select
    row_id,
    form,
    field,
    value,
    'stale_calculation' as check_id
from agreements
group by row_id, form, field, value
having bool_or(agrees) is not true
