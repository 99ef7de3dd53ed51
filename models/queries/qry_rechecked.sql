-- One row per query that this run looked at again. After a partial export, the others are not known to be resolved.
{{ config(materialized='portable_view') }}

with queries as (
    select * replace (latest_check_id as check_id) from {{ ref('stg_history__queries') }}
    where is_latest
),

checks as (
    select * from {{ ref('stg_settings__checks') }}
),

study_rows as (
    select distinct record_id, site, event from {{ ref('int_rows') }}
),

visits as (
    select record_id, (record_id, event) as visit from study_rows
    where record_id is not null
),

fields as (
    select
        variables.field,
        bool_or(variables.is_required) as is_required,
        count(limits.variable_id) > 0 as has_limits,
        -- A type that most values contradict raises a notice in place of its queries.
        bool_or(variables.variable_id in (
            select readings.variable_id from {{ ref('int_readings') }} as readings where readings.contradicts_type
        )) as is_type_contradicted
    from {{ ref('int_variables') }} as variables
    left join {{ ref('int_limits') }} as limits on variables.variable_id = limits.variable_id
    group by variables.field
),

forms as (
    select form, bool_or(is_required) as has_required_field
    from {{ ref('int_variables') }}
    where not is_key
    group by form
),

complete_rules as (
    select 'rule:' || rule_id as check_id from {{ ref('stg_settings__rules') }}
    where reads_only_exported_fields
),

withheld as (
    select row_id, form, field, check_id from {{ ref('withheld_as_unknown') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_until_answered') }}
    union all
    -- A visit after the patient left needs no form, whatever becomes of it.
    select row_id, form, field, check_id from {{ ref('withheld_as_consequence') }}
    where cause != 'unexpected_form'
),

-- The problem may still be there, though this run does not raise it.
withheld_places as (
    select withheld.*, row_forms.record_id, row_forms.event, row_forms.instance
    from withheld
    inner join {{ ref('int_row_forms') }} as row_forms on withheld.row_id = row_forms.row_id and row_forms.form = ''
),

data_is_here as (
    select queries.*, checks.needs, {{ is_asked_for('checks', 'queries') }} as is_asked_for
    from queries
    cross join {{ ref('stg_study') }} as study
    left join checks on split_part(queries.check_id, ':', 1) = checks.check_id
    anti join withheld_places as places
        on queries.record_id = places.record_id and queries.check_id = places.check_id
        and coalesce(queries.event, '') = places.event and coalesce(queries.form, '') = places.form
        and queries.instance is not distinct from places.instance and queries.field is not distinct from places.field
    where (queries.form is null or queries.form in (select forms.form from forms))
        and (queries.field is null or queries.field in (select fields.field from fields))
        and list_contains(study.unknown_fields, queries.field) is not true
        and case
            when queries.record_id is null
                then coalesce(queries.site, '') in (select coalesce(study_rows.site, '') from study_rows)
            when (queries.record_id, coalesce(queries.event, '')) in (select visits.visit from visits) then true
            when queries.record_id not in (select visits.record_id from visits) then false
            -- The visit's row is absent. That is the mend of some checks, or it never had one.
            when checks.if_visit_is_removed = 'resolved' or queries.event is null then true
            else (checks.if_visit_is_removed = 'resolved_if_event_remains' or not queries.has_row)
                and queries.event in (select study_rows.event from study_rows)
        end
)

select
    data_is_here.issue_id,
    data_is_here.check_id = 'manual' or coalesce(
        data_is_here.is_asked_for
        -- Only a schedule can ask for a visit that has no row.
        and (data_is_here.has_row is not false or study.has_start)
        and case data_is_here.needs
            when 'rule' then data_is_here.check_id in (select complete_rules.check_id from complete_rules)
            when 'required_field' then fields.is_required
            when 'required_form' then forms.has_required_field
            when 'limits' then fields.has_limits
            when 'type' then not fields.is_type_contradicted
            when 'schedule' then study.has_start
            when 'visit_numbers' then study.visit_numbers != []
            when 'derived_variable'
                then data_is_here.field in (select derived.recorded from {{ ref('stg_settings__derived') }} as derived)
            else true
        end,
        false
    ) as has_check
from data_is_here
cross join {{ ref('stg_study') }} as study
left join fields on data_is_here.field = fields.field
left join forms on coalesce(data_is_here.form, '') = forms.form
