-- One row per query that this run looked at again. After a partial export, the others are not known to be resolved.
{{ config(materialized='portable_view') }}

with queries as (
    select * from {{ ref('qry_queries') }}
),

study_rows as (
    select distinct record_id, site, event from {{ ref('int_rows') }}
),

visits as (
    select record_id, (record_id, event) as visit from study_rows
    where record_id is not null
),

settings as (
    select list(setting) as stated from {{ source('raw', 'settings') }}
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
    select 'rule:' || rule_id as check_id from {{ source('raw', 'rules') }}
    where reads_only_exported_fields
),

data_is_here as (
    select queries.*
    from queries
    anti join {{ ref('qry_withheld') }} as withheld on queries.issue_id = withheld.issue_id
    where (queries.form is null or queries.form in (select forms.form from forms))
        and (queries.field is null or queries.field in (select fields.field from fields))
        and case
            when queries.record_id is null
                then coalesce(queries.site, '') in (select coalesce(study_rows.site, '') from study_rows)
            when (queries.record_id, coalesce(queries.event, '')) in (select visits.visit from visits) then true
            when queries.record_id not in (select visits.record_id from visits) then false
            -- The visit's row is absent. That is the mend of these checks, or it never had one.
            when queries.check_id = 'unexpected_visit' or queries.event is null then true
            else (queries.check_id = 'unexpected_form' or not queries.has_row)
                and queries.event in (select study_rows.event from study_rows)
        end
)

select
    data_is_here.issue_id,
    data_is_here.check_id = 'manual' or coalesce(
        checks.is_on
        and (checks.forms is null or data_is_here.form in checks.forms)
        and (checks.fields is null or data_is_here.field in checks.fields)
        and case
            when checks.check_id = 'rule'
                then data_is_here.check_id in (select complete_rules.check_id from complete_rules)
            when checks.check_id like 'missing_%' and not data_is_here.has_row
                and not list_has(settings.stated, 'start') then false
            when checks.check_id = 'missing_value' then fields.is_required
            when checks.check_id = 'missing_form' then forms.has_required_field
            when checks.check_id = 'out_of_range' then fields.has_limits
            when checks.check_id in ('invalid_value', 'invalid_choice') then not fields.is_type_contradicted
            when checks.check_id in ('visit_window', 'unexpected_form') then list_has(settings.stated, 'start')
            when checks.check_id = 'unexpected_visit' then list_has(settings.stated, 'visit_number')
            when checks.check_id = 'derived_mismatch'
                then data_is_here.field in (select derived.recorded from {{ source('raw', 'derived') }} as derived)
            else true
        end,
        false
    ) as has_check
from data_is_here
left join {{ source('raw', 'checks') }} as checks on split_part(data_is_here.check_id, ':', 1) = checks.check_id
cross join settings
left join fields on data_is_here.field = fields.field
left join forms on coalesce(data_is_here.form, '') = forms.form
