-- One row per finding that follows from another cause, and that cause. It comes back if it outlasts the cause.
with rests_on as (
    select * from {{ ref('finding_cells') }}
),

row_forms as (
    select * from {{ ref('int_row_forms') }}
),

fields as (
    select field, position from {{ ref('int_fields') }}
),

results as (
    select * from {{ ref('check_results') }}
),

checks as (
    select * from {{ ref('stg_settings__checks') }}
),

-- A fault that the study does not query explains nothing to the site.
queried_cells as (
    select row_id, form, field, check_id from results
    where is_about = 'value' and is_asked_for
),

same_cell as (
    select lesser.row_id, lesser.form, lesser.field, lesser.check_id, greater.check_id as cause
    from results as lesser
    inner join queried_cells as greater on lesser.row_id = greater.row_id and lesser.field = greater.field
    inner join checks on greater.check_id = checks.check_id
    where lesser.is_asked_for and split_part(lesser.check_id, ':', 1) in checks.withholds_on_cell
),

reading_a_fault as (
    select rests_on.row_id, rests_on.form, rests_on.field, rests_on.check_id, queried_cells.check_id as cause
    from rests_on
    inner join queried_cells
        on rests_on.cell_row_id = queried_cells.row_id and rests_on.cell_field = queried_cells.field
    inner join checks on queried_cells.check_id = checks.check_id
    where not rests_on.is_own and split_part(rests_on.check_id, ':', 1) in checks.withholds_readers
),

-- A calculation from a value out of range, or a value whose limit is one.
linked_ranges as (
    select rests_on.*
    from rests_on
    semi join queried_cells
        on rests_on.row_id = queried_cells.row_id and rests_on.cell_field = queried_cells.field
        and rests_on.check_id = queried_cells.check_id
    where rests_on.check_id = 'out_of_range' and rests_on.row_id = rests_on.cell_row_id and not rests_on.is_own
),

-- Of values that limit each other, the first is queried.
following_ranges as (
    select linked_ranges.row_id, linked_ranges.form, linked_ranges.field, linked_ranges.check_id
    from linked_ranges
    inner join fields as own on linked_ranges.field = own.field
    inner join fields as cause on linked_ranges.cell_field = cause.field
    left join linked_ranges as further
        on linked_ranges.row_id = further.row_id and linked_ranges.cell_field = further.field
    where further.field is null or cause.position < own.position
),

twins as (
    select row_id, min(row_id) over same_key as key_id
    from {{ ref('int_rows') }}
    where record_id is not null
    window same_key as (partition by patient_id, event, repeat_instrument, instance)
    qualify count(*) over same_key > 1
),

twin_answers as (
    select twins.key_id, cells.row_id, cells.field, list(cells.value order by cells.variable_id) as answer
    from twins
    inner join {{ ref('int_read_cells') }} as cells on twins.row_id = cells.row_id
    group by twins.key_id, cells.row_id, cells.field
    having bool_or(cells.is_answer)
),

distinct_answers as (
    select distinct key_id, field, answer from twin_answers
),

-- The fields of a row on which its twins hold something else.
split_cells as (
    select distinct twins.row_id, others.field, own.answer is null as is_blank
    from twins
    inner join distinct_answers as others on twins.key_id = others.key_id
    left join twin_answers as own on twins.row_id = own.row_id and others.field = own.field
    where own.answer is distinct from others.answer
),

started_on_a_twin as (
    select distinct twins.row_id, row_forms.form
    from twins
    inner join twins as others on twins.key_id = others.key_id
    inner join row_forms on others.row_id = row_forms.row_id and row_forms.is_started
),

split_visits as (
    select rests_on.row_id, rests_on.form, rests_on.field, rests_on.check_id
    from rests_on
    semi join split_cells
        on rests_on.cell_row_id = split_cells.row_id and rests_on.cell_field = split_cells.field
        and split_cells.is_blank
    union all
    select missing.row_id, missing.form, missing.field, missing.check_id
    from results as missing
    semi join started_on_a_twin on missing.row_id = started_on_a_twin.row_id and missing.form = started_on_a_twin.form
    where missing.is_about = 'blank' and missing.field is null
    union all
    select conflicts.row_id, conflicts.form, conflicts.field, conflicts.check_id
    from results as conflicts
    semi join split_cells on conflicts.row_id = split_cells.row_id and conflicts.field = split_cells.field
    where conflicts.check_id = 'conflicting_value'
),

visit_rows as (
    select row_id, record_id, patient_id, event, row_key, row_label, count(*) over same_visit as n_rows
    from {{ ref('int_rows') }}
    where row_key is not null
    window same_visit as (partition by patient_id, event)
    qualify count(distinct row_key) over same_visit > 1
),

visit_answers as (
    select
        visit_rows.patient_id,
        visit_rows.event,
        cells.field,
        count(*) = min(visit_rows.n_rows) and min(cells.value) = max(cells.value) as is_on_every_row
    from {{ ref('int_read_cells') }} as cells
    inner join visit_rows on cells.row_id = visit_rows.row_id
    semi join queried_cells on cells.field = queried_cells.field
    group by visit_rows.patient_id, visit_rows.event, cells.field
),

-- Where a visit has a row for each analyte, its date and the patient's age are copied to each of them.
copied_answers as (
    select *
    from visit_answers
    qualify is_on_every_row and avg(is_on_every_row::integer) over (partition by field) >= 0.9
),

-- The copy that was queried stays the one, whatever rows the visit gains.
further_copies as (
    select queried_cells.*
    from queried_cells
    inner join visit_rows on queried_cells.row_id = visit_rows.row_id
    semi join copied_answers
        on visit_rows.patient_id = copied_answers.patient_id and visit_rows.event = copied_answers.event
        and queried_cells.field = copied_answers.field
    qualify dense_rank() over (
            partition by visit_rows.patient_id, visit_rows.event, queried_cells.field, queried_cells.check_id
            order by
                not exists (
                    select 1 from {{ ref('stg_history__queries') }} as sent
                    where sent.record_id = visit_rows.record_id and coalesce(sent.event, '') = visit_rows.event
                        and sent.field = queried_cells.field and ends_with(sent.event_label, visit_rows.row_label)
                ),
                length(visit_rows.row_key),
                visit_rows.row_key
        ) > 1
),

-- Nobody is asked to fill in a visit that should not have taken place.
forms_after_exit as (
    select row_forms.row_id, row_forms.form
    from row_forms
    inner join {{ ref('int_schedule') }} as schedule
        on row_forms.patient_id = schedule.patient_id and row_forms.event = schedule.event
    where schedule.has_left_before and not schedule.is_always_expected and not row_forms.is_started
),

missing as (
    select row_id, form, field, check_id from results
    where is_about = 'blank'
)

select * from same_cell
union
select * from reading_a_fault
union
select *, 'out_of_range' as cause from following_ranges
union
select *, 'duplicate_visit' as cause from split_visits
union
select *, check_id as cause from further_copies
union
select missing.*, 'unexpected_form' as cause
from missing
semi join forms_after_exit on missing.row_id = forms_after_exit.row_id and missing.form = forms_after_exit.form
