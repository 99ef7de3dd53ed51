-- One row per column of each analysis table.
{{ config(alias='dictionary') }}

{% set unit = '(%|[kmµμunpdc]?(g|l|m|mol|iu|u|eq)|mm ?hg|k?pa|bpm|beats|breaths|°?[cf]|lbs?|in(ches)?|ft|k?cal|ms|s'
    ~ '|sec(onds)?|min(utes)?|h(ours|rs?)?|days?|weeks?|months?|years?|points|units|cells|copies'
    ~ '|(1\.73 ?)?[cm]?m\^?[23²³]|x?10\^\d+)' %}

with variables as (
    select * from {{ ref('int_variables') }}
),

fields as (
    select field, reveals_identifier from {{ ref('int_fields') }}
),

readings as not materialized (
    select * from {{ ref('int_readings') }}
),

-- The variable behind a column that studymart adds.
origins as (
    select role, min(variable_id) as variable_id from variables
    where role in ('record', 'event', 'site')
    group by role
    union all
    select 'start_date' as role, min(variables.variable_id) as variable_id
    from variables
    where variables.is_start
),

-- A study table may have a column of units beside a measurement.
unit_columns as (
    select variables.name, min(readings.value) as unit
    from variables
    inner join readings on variables.variable_id = readings.variable_id
    where variables.name like '%\_unit' escape '\' and not variables.is_validated
    group by variables.name
    having count(*) = 1 and regexp_full_match(lower(min(readings.value)), '{{ unit }}( ?/ ?{{ unit }})*')
),

units as (
    select
        variables.variable_id,
        coalesce(unit_columns.unit, list_filter(
            [regexp_extract(variables.label, '[(\[]([^()\[\]]+)[)\]][:?]?$', 1), trim(variables.description, '() ')],
            lambda text: regexp_full_match(lower(text), '{{ unit }}( ?/ ?{{ unit }})*') -- noqa: RF02
        )[1]) as unit
    from variables
    left join unit_columns on variables.name || '_unit' = unit_columns.name
    where variables.data_type = 'numeric'
),

missing_codes as (
    select variable_id, list({ 'code': code, 'label': label } order by position) as missing_codes
    from {{ ref('int_analysis_missing_codes') }}
    group by variable_id
),

-- What an SPSS, Stata or SAS file, or `column_missing_codes`, says of one column alone.
declared as (
    select
        variable_id,
        list({ 'code': code, 'label': label } order by position) filter (not is_missing) as labels,
        list(code order by position) filter (is_missing) as missing_codes
    from {{ ref('stg_choices') }}
    where not is_on_form
    group by variable_id
),

named as (
    select variable_id, unnest(regexp_extract_all(lower(calculation), '\[(\w+)', 1)) as field from variables
),

calculation_inputs as (
    select named.variable_id, list(distinct variables.name order by variables.name) as inputs
    from named
    inner join variables on named.field = lower(variables.field)
    group by named.variable_id
),

derived as (
    select
        *,
        list_has_any(
            base_fields, (select coalesce(list(fields.field), []) from fields where fields.reveals_identifier)
        ) as is_identifier
    from {{ ref('stg_settings__derived') }}
)

select
    columns.table_name,
    cast(columns.position as integer) as position,
    columns.name,
    coalesce(columns.label, derived.label, nullif(variables.label, ''), columns.name) as label,
    columns.data_type,
    coalesce(columns.role, variables.role, if(variables.is_visit_date, 'visit_date', null)) as role,
    coalesce(derived.unit, units.unit, if(columns.role = 'visit_day', 'days', null)) as unit,
    coalesce(columns.codes, []) as codes,
    coalesce(columns.listed_labels, []) as listed_labels,
    coalesce(missing_codes.missing_codes, []) as missing_codes,
    nullif(variables.form, '') as form,
    coalesce(variables.field, origin.field) as field,
    variables.field_type,
    variables.validation,
    limits.minimum,
    limits.maximum,
    variables.branching_logic,
    coalesce(derived.definition, variables.calculation) as definition,
    coalesce(derived.inputs, calculation_inputs.inputs, []) as inputs,
    derived.derived_id is not null as is_derived,
    coalesce(derived.is_identifier, fields.reveals_identifier, false) as is_identifier,
    coalesce(if(columns.data_type = 'numeric' and fields.reveals_identifier is not true, declared.labels, null), [])
        as point_labels,
    coalesce(declared.missing_codes, []) as own_missing_codes
from {{ ref('int_analysis_columns') }} as columns
left join variables on columns.variable_id = variables.variable_id
left join origins on columns.role = origins.role
left join variables as origin on origins.variable_id = origin.variable_id
left join fields on coalesce(variables.field, origin.field) = fields.field
left join derived on columns.variable_id = -derived.derived_id
left join units on columns.variable_id = units.variable_id
left join missing_codes on columns.variable_id = missing_codes.variable_id
left join declared on columns.variable_id = declared.variable_id
left join calculation_inputs on columns.variable_id = calculation_inputs.variable_id
left join {{ ref('int_limits') }} as limits on columns.variable_id = limits.variable_id
order by
    list_position(['patients', 'visits', 'adverse_events'], columns.whole_table),
    columns.whole_table, length(columns.table_name), columns.table_name, columns.position
