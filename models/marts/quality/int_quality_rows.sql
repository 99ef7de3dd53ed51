-- One row per row and instrument, with the cells of its questions counted. Questions of no instrument count as one.
{{ config(schema='intermediate', access='protected') }}

with variables as (
    select variable_id, is_plain_answer from {{ ref('int_variables') }}
),

questions as (
    select
        questions.variable_id,
        coalesce(questions.form, '') as form,
        questions.data_type = 'checkbox' as is_checkbox,
        variables.is_plain_answer,
        min(questions.variable_id) over (partition by questions.form, questions.instrument) as instrument_id
    from {{ ref('quality_by_variable') }} as questions
    inner join variables on questions.variable_id = variables.variable_id
    where questions.is_question
),

no_bits as (
    select bitstring('0', cast(max(variable_id) + 1 as integer)) as bits from variables
),

-- The bits match those of int_rows.
instruments as (
    select
        questions.instrument_id,
        questions.form,
        count(*) as n_questions,
        count(*) filter (not questions.is_checkbox) as n_plain,
        bit_or(set_bit(no_bits.bits, questions.variable_id, if(questions.is_checkbox, 0, 1))) as plain_bits,
        bit_or(set_bit(no_bits.bits, questions.variable_id, if(questions.is_plain_answer, 1, 0))) as answer_bits
    from questions
    cross join no_bits
    group by questions.instrument_id, questions.form
),

listed as (
    select
        cells.row_id,
        questions.instrument_id,
        count(*) as n_listed,
        count(*) filter (not cells.is_hidden) as n_answered,
        count(*) filter (cells.is_filled) as n_filled,
        count(*) filter (not questions.is_checkbox) as n_plain,
        count(*) filter (cells.is_ever_recorded and not questions.is_checkbox) as n_ever_recorded
    from {{ ref('int_quality_cells') }} as cells
    inner join questions on cells.field_id = questions.variable_id
    group by cells.row_id, questions.instrument_id
),

counted as (
    select
        forms.row_id,
        forms.patient_id,
        forms.event,
        instruments.instrument_id,
        if(forms.is_started, bit_count(study_rows.entered & instruments.answer_bits), 0) as n_answers,
        n_answers + coalesce(listed.n_answered, 0) as n_answered,
        coalesce(listed.n_filled, 0) as n_filled,
        if(forms.is_due, instruments.n_questions - n_answers - coalesce(listed.n_listed, 0), 0) as n_missing,
        if(forms.is_started, instruments.n_plain - n_answers - coalesce(listed.n_plain, 0), 0) as n_blank,
        if(
            n_blank > 0,
            bit_count(study_rows.recorded & instruments.plain_bits) - n_answers - coalesce(listed.n_ever_recorded, 0),
            0
        ) as n_not_this_visit
    from {{ ref('int_quality_forms') }} as forms
    inner join {{ ref('int_rows') }} as study_rows on forms.row_id = study_rows.row_id
    inner join instruments on forms.form = instruments.form
    left join listed on forms.row_id = listed.row_id and instruments.instrument_id = listed.instrument_id
)

select
    row_id,
    patient_id,
    event,
    instrument_id,
    n_answered + n_missing as n_asked,
    n_answered,
    n_filled,
    n_not_this_visit,
    n_blank - n_not_this_visit as n_never_recorded
from counted
where n_answered + n_missing > 0
