-- One row per variable, with its cells counted by state. The boxes of a checkbox are one variable here.
with variables as (
    select * from {{ ref('int_variables') }}
    qualify variable_id = min(variable_id) over (partition by field)
),

forms as (
    select * from {{ ref('int_quality_forms') }}
),

patients as (
    select
        patient_id,
        record_id is not null as has_id,
        recorded
    from {{ ref('int_rows') }}
    where visit_order = 1
),

form_totals as (
    select
        form,
        count(*) as n_cells,
        count(*) filter (is_started) as n_started,
        count(*) filter (is_due and not is_started) as n_overdue
    from forms
    group by form
),

patient_forms as (
    select
        patient_id,
        form,
        count(*) filter (is_started) as n_started
    from forms
    group by patient_id, form
),

-- The started forms of the patients who have the variable at some visit.
ever_recorded as (
    select
        variables.variable_id,
        sum(patient_forms.n_started) as n_started,
        count(*) filter (patients.has_id) as n_patients
    from patient_forms
    inner join patients on patient_forms.patient_id = patients.patient_id
    inner join variables on patient_forms.form = variables.form
    where get_bit(patients.recorded, variables.variable_id) = 1
    group by variables.variable_id
),

cell_kinds as (
    select
        field_id,
        is_missing_code,
        is_filled,
        is_hidden,
        is_ever_recorded,
        is_started,
        is_due,
        count(*) as n
    from {{ ref('int_quality_cells') }}
    group by all
    union all
    select
        counted.variable_id as field_id,
        counted.is_missing_code,
        false as is_filled,
        false as is_hidden,
        true as is_ever_recorded,
        true as is_started,
        true as is_due,
        counted.n_cells as n
    from {{ ref('int_values') }} as counted
    semi join variables on counted.variable_id = variables.variable_id and variables.is_plain_answer
),

listed as (
    select
        variables.variable_id,
        coalesce(sum(kinds.n) filter (not (kinds.is_missing_code or kinds.is_filled or kinds.is_hidden)), 0) as n_value,
        coalesce(sum(kinds.n) filter (kinds.is_missing_code), 0) as n_missing_code,
        coalesce(sum(kinds.n) filter (kinds.is_filled), 0) as n_filled,
        coalesce(sum(kinds.n) filter (kinds.is_started and kinds.is_hidden), 0) as n_hidden,
        coalesce(sum(kinds.n) filter (kinds.is_started), 0) as n_started,
        coalesce(sum(kinds.n) filter (kinds.is_started and kinds.is_ever_recorded), 0) as n_ever_recorded,
        coalesce(sum(kinds.n) filter (kinds.is_due and not kinds.is_started), 0) as n_overdue
    from variables
    left join cell_kinds as kinds on variables.variable_id = kinds.field_id
    group by variables.variable_id
),

counted as (
    select
        variables.variable_id,
        coalesce(form_totals.n_cells, 0) as n_cells,
        listed.n_value,
        listed.n_missing_code,
        listed.n_filled,
        listed.n_hidden,
        coalesce(form_totals.n_started, 0) - listed.n_started as n_blank,
        coalesce(form_totals.n_overdue, 0) - listed.n_overdue as n_form_not_started,
        if(variables.code is null, 0, n_blank) as n_unticked,
        if(variables.code is null, coalesce(ever_recorded.n_started, 0) - listed.n_ever_recorded, 0)
            as n_not_this_visit,
        n_blank + n_form_not_started as n_missing,
        listed.n_value + listed.n_missing_code + listed.n_filled + n_missing as n_asked,
        if(variables.code is null, coalesce(ever_recorded.n_patients, 0), null) as n_patients_with_value
    from variables
    inner join listed on variables.variable_id = listed.variable_id
    left join form_totals on variables.form = form_totals.form
    left join ever_recorded on variables.variable_id = ever_recorded.variable_id
)

select
    variables.field as variable,
    variables.variable_id,
    variables.field_label as label,
    variables.domain,
    nullif(variables.form, '') as form,
    variables.category,
    variables.instrument,
    variables.data_type,
    -- Nobody is asked for keys, REDCap's own columns or calculations, and an adverse event may never happen.
    coalesce(variables.role, 'visit_date') = 'visit_date'
    and variables.calculation is null
    and variables.is_hidden is not true
    and (variables.form != '' or variables.category != 'adverse_event') as is_question,
    fields.reveals_identifier,
    counted.n_cells,
    cast(counted.n_value as bigint) as n_value,
    cast(counted.n_missing_code as bigint) as n_missing_code,
    cast(counted.n_filled as bigint) as n_filled,
    cast(counted.n_not_this_visit as bigint) as n_not_this_visit,
    cast(counted.n_blank - counted.n_unticked - counted.n_not_this_visit as bigint) as n_never_recorded,
    cast(counted.n_unticked as bigint) as n_unticked,
    cast(counted.n_form_not_started as bigint) as n_form_not_started,
    cast(counted.n_hidden as bigint) as n_hidden,
    cast(counted.n_cells - counted.n_asked - counted.n_hidden as bigint) as n_not_due,
    cast(counted.n_asked as bigint) as n_asked,
    cast(counted.n_missing as bigint) as n_missing,
    100 * counted.n_missing / nullif(counted.n_asked, 0) as pct_missing,
    counted.n_patients_with_value,
    is_question and 2 * counted.n_missing > counted.n_asked as is_mostly_missing
from variables
inner join counted on variables.variable_id = counted.variable_id
left join {{ ref('int_fields') }} as fields on variables.field = fields.field
where not variables.is_system_key
order by variables.variable_id
