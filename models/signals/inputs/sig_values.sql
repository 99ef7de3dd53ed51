-- One row per patient, site and measured field, with its valid values. Nobody measures a calculation, a code or a dose.
with typed_in as (
    select
        variables.variable_id,
        {{ snake_case("variables.field || ' ' || coalesce(fields.label, '')") }} as words
    from {{ ref('int_variables') }} as variables
    inner join {{ ref('int_fields') }} as fields on variables.field = fields.field
    where variables.data_type = 'numeric' and variables.role is null and variables.category != 'adverse_event'
        and not fields.is_calculated and not fields.reveals_identifier and not variables.is_ignored_by_signals
        and {{ signal_is_on(['last_digits', 'low_variation', 'other_unit']) }}
),

-- Fewer than ten different values are a code or a short scale.
numbers as (
    select readings.variable_id, readings.value, readings.magnitude
    from {{ ref('int_readings') }} as readings
    inner join typed_in on readings.variable_id = typed_in.variable_id
    where abs(readings.magnitude) < 1e9
        and not regexp_matches(typed_in.words, '(^|_)(id|code|no|nr|num|number|zip|postcode|phone|year)(_|$)')
        and not regexp_matches(typed_in.words, '(^|_)(room|ward|bed|kit|lot|batch|serial|dose|dosage)(_|$)')
    qualify count(distinct readings.magnitude) over (partition by readings.variable_id) >= 10
)

select
    cells.variable_id,
    study_rows.site,
    study_rows.patient_id,
    arg_min(numbers.magnitude, study_rows.visit_order) as first_value,
    list(numbers.magnitude) as all_values
from {{ ref('int_cells') }} as cells
inner join numbers on cells.variable_id = numbers.variable_id and cells.value = numbers.value
inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
where study_rows.site is not null and study_rows.record_id is not null
group by cells.variable_id, study_rows.site, study_rows.patient_id
