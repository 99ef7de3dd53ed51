-- One row per analysis table and variable of the export that it holds.
with variables as (
    select
        *,
        category = 'time_invariant' or coalesce(role, '') = 'survey_identifier' as is_per_patient
    from {{ ref('int_variables') }}
    -- Keys and the site are columns of their own, and a checkbox's missing-data boxes become reasons.
    where not is_key and coalesce(role, '') != 'site' and is_missing_code_box is not true
),

form_tables as (
    select form, table_name from {{ ref('int_analysis_form_tables') }}
    union
    -- Columns that the dictionary does not list belong to no form, so any row may hold them.
    select '' as form, table_name from {{ ref('stg_analysis_tables') }}
    where form is not null
),

members as (
    select 'patients' as table_name, variable_id from variables
    where is_per_patient
    union
    select 'adverse_events' as table_name, variable_id from variables
    where category = 'adverse_event' or key_part = 'row'
    union
    -- "Any fall? No" is no event, yet it is an answer. So such questions also stay where they were asked.
    select form_tables.table_name, variables.variable_id
    from variables
    inner join form_tables on variables.form = form_tables.form
    where not variables.is_per_patient
        and (variables.category != 'adverse_event' or variables.data_type in ('binary', 'checkbox'))
),

-- Programs read an allocation from `visits`, so it stays there as it was entered, unless the study calls it invariant.
repeats as (
    select form_tables.table_name, variables.variable_id
    from variables
    inner join form_tables on variables.form = form_tables.form and form_tables.table_name != 'patients'
    where variables.is_per_patient and variables.is_also_in_visits and variables.is_invariance_assumed
        and not variables.is_stated_invariant
),

all_members as (
    select *, false as is_repeat from members
    union all
    select *, true as is_repeat from repeats
),

-- A patient's row is pieced together from several rows of the export. Forms of the same events come as one piece.
form_events as (
    select form, list(event order by event) filter (is_planned) as events from {{ ref('int_analysis_form_tables') }}
    where table_name = 'patients'
    group by form
),

pieces as (
    select form, dense_rank() over (order by events) as piece from form_events
)

select
    members.table_name,
    if(members.table_name = 'patients' and not variables.is_per_patient, pieces.piece, 0) as piece,
    variables.variable_id,
    variables.name,
    variables.field,
    variables.form,
    variables.code,
    variables.is_per_patient and not members.is_repeat as is_per_patient,
    members.is_repeat
from all_members as members
inner join variables on members.variable_id = variables.variable_id
left join pieces on variables.form = pieces.form
