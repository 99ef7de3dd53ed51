-- The logic that could not be decided, on how many forms, and why.
with expressions as (
    select * from {{ ref('stg_logic__expressions') }}
),

row_forms as (
    select row_id, form, is_started from {{ ref('int_row_forms') }}
),

uses as (
    select
        uses.*,
        expressions.form,
        -- Display logic matters most on the forms that nobody has started.
        uses.purpose = 'form_display' as counts_every_form
    from {{ ref('stg_logic__uses') }} as uses
    inner join expressions on uses.expression_id = expressions.expression_id
    where uses.purpose in ('rule', 'branching', 'calculation', 'form_display')
),

form_counts as (
    select form, count(*) as n_all, count(*) filter (is_started) as n_started from row_forms
    group by form
),

totals as (
    select uses.purpose, uses.subject, if(uses.counts_every_form, form_counts.n_all, form_counts.n_started) as n_forms
    from uses
    inner join form_counts on uses.form = form_counts.form
),

-- Most expressions are true or false on every form, and counting is far cheaper than looking each form up.
decided_counts as (
    select expression_id, purpose, subject, count(*) as n_decided from {{ ref('int_logic') }}
    where result in ('true', 'false')
    group by expression_id, purpose, subject
),

doubtful_uses as materialized (
    select uses.*
    from uses
    inner join form_counts on uses.form = form_counts.form
    left join decided_counts
        on uses.expression_id = decided_counts.expression_id and uses.purpose = decided_counts.purpose
        and uses.subject = decided_counts.subject
    where decided_counts.n_decided is distinct from form_counts.n_all
),

undecided as (
    select
        uses.*,
        row_forms.row_id,
        results.result
    from doubtful_uses as uses
    inner join row_forms on uses.form = row_forms.form
    left join {{ ref('int_logic') }} as results
        on uses.expression_id = results.expression_id and uses.purpose = results.purpose
        and uses.subject = results.subject and row_forms.row_id = results.row_id
    where (row_forms.is_started or uses.counts_every_form)
        and (results.result is null or (uses.purpose != 'calculation' and results.result not in ('true', 'false')))
),

read_inputs as (
    select
        undecided.purpose,
        undecided.subject,
        undecided.row_id,
        inputs.name,
        inputs.spelling,
        list_contains(expressions.needed_input_ids, inputs.input_id) as is_needed,
        coalesce(row_inputs.input_values[list_position(row_inputs.input_ids, inputs.input_id)], '') as value
    from undecided
    inner join expressions on undecided.expression_id = expressions.expression_id
    inner join {{ ref('stg_logic__inputs') }} as inputs
        on expressions.block_id = inputs.block_id and list_contains(expressions.input_ids, inputs.input_id)
    inner join {{ ref('int_logic_inputs') }} as row_inputs
        on undecided.row_id = row_inputs.row_id and expressions.block_id = row_inputs.block_id
    where undecided.unevaluated_part is null
),

odd_values as (
    select variables.name, readings.standard_text as value, bool_or(readings.is_missing_code) as is_missing_code
    from {{ ref('int_readings') }} as readings
    inner join {{ ref('int_variables') }} as variables on readings.variable_id = variables.variable_id
    where readings.is_missing_code
        or (readings.fault is not null and try_cast(readings.standard_text as double) is null)
    group by variables.name, readings.standard_text
),

input_reasons as (
    select
        read_inputs.purpose,
        read_inputs.subject,
        read_inputs.row_id,
        min(case
            when
                read_inputs.value = chr(31)
                then 'The export does not show what ' || read_inputs.spelling || ' is there.'
            when
                read_inputs.value = '' and read_inputs.is_needed
                then 'It compares ' || read_inputs.spelling || ', which is blank.'
            when not odd_values.is_missing_code then 'It reads ' || read_inputs.spelling || ', whose value is invalid.'
            -- Elsewhere a code counts as blank, or as the number that it is.
            when odd_values.is_missing_code
                and (
                    read_inputs.is_needed
                    or (read_inputs.purpose = 'rule' and try_cast(read_inputs.value as double) is not null)
                )
                then 'It reads ' || read_inputs.spelling || ', which holds a missing-data code.'
        end) as reason
    from read_inputs
    left join odd_values on read_inputs.name = odd_values.name and read_inputs.value = odd_values.value
    group by read_inputs.purpose, read_inputs.subject, read_inputs.row_id
),

explained as (
    select
        undecided.purpose,
        undecided.subject,
        coalesce(
            if(undecided.result = 'sides differ', 'REDCap''s browser and its server give different results.', null),
            'Part of it is not evaluated: ' || undecided.unevaluated_part || '.',
            input_reasons.reason,
            'REDCap''s result for these values is not known; see "Undecided cases" in docs/logic.md.'
        ) as reason
    from undecided
    left join input_reasons using (purpose, subject, row_id)
),

-- How many forms each reason holds for.
doubts as (
    select
        explained.purpose,
        explained.subject,
        explained.reason,
        count(*) as n_undecided,
        totals.n_forms
    from explained
    inner join totals using (purpose, subject)
    group by explained.purpose, explained.subject, explained.reason, totals.n_forms
)

select
    'logic_undecided' as kind,
    subject,
    'The ' || case purpose
        when 'branching' then 'branching logic'
        when 'form_display' then 'form display logic'
        else purpose
    end || ' could not be decided on ' || sum(n_undecided) || ' of ' || any_value(n_forms)
    || if(purpose = 'form_display', ' forms', ' started forms') || ', and raises nothing there. '
    || string_agg(reason, ' ' order by n_undecided desc, reason asc) || if(
        purpose = 'rule' and bool_or(reason like 'The export does not show%'),
        ' A field of another event or of a repeating form needs its place, '
        || 'as in [first-event-name][field] or [field][last-instance].',
        ''
    ) as message
from doubts
group by purpose, subject
