-- The choices that were forced on the analysis tables.
with sources as (
    select * from {{ ref('int_analysis_source_rows') }}
),

columns as (
    select * from {{ ref('int_analysis_columns') }}
),

variables as (
    select variable_id, name, field from {{ ref('int_variables') }}
),

conflicts as (
    select found.field, count(distinct study_rows.patient_id) as n_patients
    from {{ ref('chk_conflicting_value') }} as found
    inner join {{ ref('int_rows') }} as study_rows using (row_id)
    where study_rows.record_id is not null
    group by found.field
)

select
    'analysis_duplicates' as kind,
    'analysis.' || table_name as subject,
    count(distinct row_id) || if(count(distinct row_id) = 1, ' row of the export is', ' rows of the export are')
    || ' left out, because another row has the same key or holds the same once-only form. '
    || 'The row with the most values is kept whole, and of equally full rows the earliest.'
        as message
from sources
where holds_data and not is_kept
group by table_name
union all
select
    'analysis_conflicts' as kind,
    field as subject,
    n_patients || if(n_patients = 1, ' patient has', ' patients have') || ' conflicting values. The analysis tables '
    || 'hold the first readable one in visit order, and of columns that repeat a question, the first.' as message
from conflicts
union all
select
    'analysis_rows_without_id' as kind,
    'analysis.patients' as subject,
    count(*) || if(count(*) = 1, ' row has', ' rows have') || ' no patient id, and so no place in the analysis tables.'
        as message
from {{ ref('int_rows') }}
where record_id is null
having count(*) > 0
union all
select
    'analysis_renamed' as kind,
    'analysis.' || columns.table_name as subject,
    'Two of its columns would be called ' || coalesce(columns.added_name, variables.name) || ', so '
    || if(columns.added_name is null, 'the study''s variable', 'the one that studymart adds')
    || ' is ' || columns.name || '.' as message
from columns
left join variables on columns.variable_id = variables.variable_id
where columns.name != coalesce(columns.added_name, variables.name) and not columns.is_copy
union all
select
    'analysis_split' as kind,
    'analysis.' || whole_table as subject,
    'It is too wide for one table, so it comes in ' || count(distinct table_name) || ' parts with the same keys and '
    || 'row order. analysis.dictionary says where each variable is.' as message
from columns
group by whole_table
having count(distinct table_name) > 1
union all
select
    'comments_skipped' as kind,
    'analysis' as subject,
    count(*) || ' of its columns have no comment, as comments on so many take too long to write. '
    || 'analysis.dictionary describes them all.' as message
from columns
where not is_commented
having count(*) > 0
union all
select
    'derived_not_placed' as kind,
    name as subject,
    'Its inputs are on rows that repeat apart from each other, so no table can hold it. Name an instance, as in '
    || '[field][last-instance].' as message
from {{ ref('stg_settings__derived') }}
where derived_id not in (select placed.derived_id from {{ ref('int_derived_variables') }} as placed)
union all
select
    'derived_not_listed' as kind,
    derived.name as subject,
    count(*) || if(count(*) = 1, ' result is', ' results are') || ' blank, as not among its choices or of its type.'
        as message
from {{ ref('int_derived_cells') }} as cells
inner join {{ ref('stg_settings__derived') }} as derived on cells.variable_id = -derived.derived_id
where cells.text != '' and cells.shown is null
group by derived.name
union all
select distinct
    'derived_input_absent' as kind,
    derived.name as subject,
    'It reads the event ' || inputs.event_choice || ', which the study does not have, so it may be blank.' as message
from {{ ref('stg_settings__derived_inputs') }} as inputs
inner join {{ ref('stg_settings__derived') }} as derived on inputs.derived_id = derived.derived_id
anti join {{ ref('int_events') }} as events on inputs.event_choice = events.event
where inputs.event_choice != '' and inputs.event_choice not like '%-event-name'
