-- One row per form or value that differs, within the records and visits that both sides have.
with variables as (
    select * from {{ ref('int_change_variables') }}
),

all_rows as (
    select * from {{ ref('int_change_rows') }}
),

told_whole as (
    select unnest(row_ids) as row_id from {{ ref('int_added_or_removed') }}
),

pairs as (
    select pairs.*
    from {{ ref('int_change_pairs') }} as pairs
    anti join told_whole as removed on pairs.old_row_id = removed.row_id
    anti join told_whole as added on pairs.new_row_id = added.row_id
),

members as (
    select pair_id, unnest([old_row_id, new_row_id]) as row_id from pairs
),

cells as (
    select
        members.pair_id,
        cells.variable_id,
        max(cells.value_id) filter (cells.value_id < 0) as old_value_id,
        max(cells.value_id) filter (cells.value_id > 0) as new_value_id,
        count(*) = 2 and min(cells.fingerprint) = max(cells.fingerprint) as is_same
    from {{ ref('int_change_cells') }} as cells
    inner join members on cells.row_id = members.row_id
    group by members.pair_id, cells.variable_id
),

forms as (
    select
        cells.pair_id,
        variables.form,
        count(cells.old_value_id) > 0 as was_started,
        count(cells.new_value_id) > 0 as is_started,
        bool_or(variables.is_compared) as is_compared
    from cells
    inner join variables on cells.variable_id = variables.variable_id
    where variables.is_typed_in and variables.form is not null
    group by cells.pair_id, variables.form
),

whole_forms as (
    select pair_id, form, if(is_started, 'form_added', 'form_removed') as kind
    from forms
    where was_started != is_started and is_compared
    union all
    -- A study table has no forms. There, a further row of a visit counts as one.
    select pairs.pair_id, null as form, if(pairs.old_row_id is null, 'form_added', 'form_removed') as kind
    from pairs
    inner join {{ ref('stg_study') }} as study on not study.has_forms
    where pairs.old_row_id is null or pairs.new_row_id is null
),

unequal as (
    select
        cells.pair_id,
        cells.variable_id,
        variables.form,
        variables.is_time_invariant,
        coalesce(old_values.value, if(variables.has_idle_zeros, '0', null)) as old_value,
        coalesce(new_values.value, if(variables.has_idle_zeros, '0', null)) as new_value,
        old_values.label as old_label,
        new_values.label as new_label,
        coalesce(old_values.fingerprint, new_values.fingerprint) as fingerprint
    from cells
    inner join variables on cells.variable_id = variables.variable_id
    inner join pairs on cells.pair_id = pairs.pair_id
    left join forms on cells.pair_id = forms.pair_id and variables.form = forms.form
    left join {{ ref('int_change_values') }} as old_values on cells.old_value_id = old_values.value_id
    left join {{ ref('int_change_values') }} as new_values on cells.new_value_id = new_values.value_id
    where variables.is_compared and not cells.is_same
        and pairs.old_row_id is not null and pairs.new_row_id is not null
        and (variables.form is null or (forms.was_started and forms.is_started))
),

-- The same text is no change however it is read now, nor is a label in place of its code.
changed as (
    select unequal.*, all_rows.record_id
    from unequal
    inner join all_rows on unequal.pair_id = all_rows.row_id
    where (
        unequal.old_value = unequal.new_value
        or (unequal.old_label = unequal.new_value and unequal.new_label is null)
        or (unequal.new_label = unequal.old_value and unequal.old_label is null)
        -- Some exports give this in place of a file's name.
        or ('[document]' in (unequal.old_value, unequal.new_value) and unequal.old_value != unequal.new_value)
    ) is not true
),

blanks as (
    select distinct record_id, variable_id, old_value is null as is_old
    from changed
    where is_time_invariant and (old_value is null or new_value is null)
),

-- A time-invariant blank is filled from the patient's other rows, so writing that value into it changes nothing.
fillings as (
    select blanks.record_id, blanks.variable_id, blanks.is_old, min(cells.fingerprint) as fingerprint
    from blanks
    inner join all_rows on blanks.record_id = all_rows.record_id and blanks.is_old = all_rows.is_old
    inner join {{ ref('int_change_cells') }} as cells
        on all_rows.row_id = cells.row_id and blanks.variable_id = cells.variable_id
    group by blanks.record_id, blanks.variable_id, blanks.is_old
    having min(cells.fingerprint) = max(cells.fingerprint)
)

select
    changed.* exclude (changed.record_id, changed.fingerprint, changed.is_time_invariant),
    case
        when changed.old_value is null then 'value_added'
        when changed.new_value is null then 'value_cleared'
        else 'value_changed'
    end as kind
from changed
anti join fillings
    on changed.record_id = fillings.record_id and changed.variable_id = fillings.variable_id
    and changed.fingerprint = fillings.fingerprint
    and if(fillings.is_old, changed.old_value, changed.new_value) is null
union all by name
select * from whole_forms
