-- One row per filled form: whether all its answers repeat an earlier form at the site, where chance is no explanation.
-- Forms are grouped by a hash of their answers, so no two are ever compared.
{{ config(materialized='portable_view') }}

-- A study table's instruments or sections stand for its forms.
with questions as (
    select
        variables.variable_id,
        variables.code is not null as is_box,
        coalesce(variables.instrument, fields.section, variables.form) as form_label,
        min(variables.variable_id) over (partition by variables.form, form_label) as form_id
    from {{ ref('int_variables') }} as variables
    inner join {{ ref('int_fields') }} as fields on variables.field = fields.field
    where variables.role is null and variables.category = 'time_varying'
        and variables.data_type in ('numeric', 'categorical', 'binary', 'checkbox')
        and not fields.is_calculated and not fields.reveals_identifier and not variables.is_ignored_by_signals
),

-- A rare answer carries many bits, and one that everybody gives carries none.
weighed as (
    select
        readings.variable_id,
        readings.value,
        questions.form_id,
        hash(readings.variable_id, readings.meaning) as answer_hash,
        log2(sum(readings.n_cells) over (partition by readings.variable_id) / readings.n_cells) as bits
    from {{ ref('int_readings') }} as readings
    inner join questions on readings.variable_id = questions.variable_id
    where readings.n_cells > 0 and not readings.is_missing_code and not (questions.is_box and readings.value = '0')
),

forms as (
    select cells.row_id, weighed.form_id, bit_xor(weighed.answer_hash) as content, sum(weighed.bits) as bits
    from {{ ref('int_cells') }} as cells
    inner join weighed on cells.variable_id = weighed.variable_id and cells.value = weighed.value
    group by cells.row_id, weighed.form_id
    having count(*) >= 3 and sum(weighed.bits) >= 12
),

placed as (
    select forms.*, study_rows.site, study_rows.patient_id, study_rows.event, study_rows.row_order
    from forms
    inner join {{ ref('int_rows') }} as study_rows on forms.row_id = study_rows.row_id
    where study_rows.site is not null and study_rows.record_id is not null
),

sizes as (
    select site, form_id, count(*) as n_forms from placed
    group by site, form_id
),

repeated as (
    select site, form_id, content from placed
    group by site, form_id, content
    having count(*) > 1
),

-- Rows of one visit may share their answers. Another patient's form needs more bits, as there are more to match.
copies as (
    select
        placed.site,
        placed.row_id,
        placed.form_id,
        case
            when first_value(placed.event) over same_patient != placed.event
                then first_value(placed.row_id) over same_patient
            when first_value(placed.patient_id) over same_site != placed.patient_id
                and placed.bits >= log2(sizes.n_forms) + 10
                then first_value(placed.row_id) over same_site
        end as original_row_id
    from placed
    semi join repeated
        on placed.site = repeated.site and placed.form_id = repeated.form_id and placed.content = repeated.content
    inner join sizes on placed.site = sizes.site and placed.form_id = sizes.form_id
    window
        same_site as (partition by placed.site, placed.form_id, placed.content order by placed.row_order),
        same_patient as (
            partition by placed.site, placed.form_id, placed.content, placed.patient_id order by placed.row_order
        )
),

copy_counts as (
    select site, form_id, count(original_row_id) as n_copies from copies
    group by site, form_id
),

-- A form that most sites repeat, such as a list of long-term drugs, says nothing.
telling_forms as (
    select sizes.form_id
    from sizes
    left join copy_counts on sizes.site = copy_counts.site and sizes.form_id = copy_counts.form_id
    group by sizes.form_id
    having quantile_disc(coalesce(copy_counts.n_copies, 0) / sizes.n_forms, 0.5) <= 0.1
)

select
    placed.site,
    placed.patient_id,
    placed.row_id,
    placed.form_id,
    questions.form_label,
    copies.original_row_id,
    cast(copies.original_row_id is not null as integer) as numerator,
    1 as denominator
from placed
semi join telling_forms on placed.form_id = telling_forms.form_id
inner join questions on placed.form_id = questions.variable_id
left join copies on placed.row_id = copies.row_id and placed.form_id = copies.form_id
