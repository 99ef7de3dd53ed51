-- One row per column of each analysis table: its name, its type and where its values come from.
with variables as (
    select * from {{ ref('int_variables') }}
),

members as (
    select * from {{ ref('int_analysis_members') }}
),

analysis_rows as (
    select * from {{ ref('int_analysis_rows') }}
),

events as (
    select * from {{ ref('int_events') }}
),

own_tables as (
    select * from {{ ref('stg_analysis_tables') }}
),

tables as (
    select unnest(['patients', 'visits', 'adverse_events']) as table_name
    union
    select table_name from own_tables
),

dated_tables as (
    select 'visits' as table_name
    union
    select members.table_name from members
    inner join variables on members.variable_id = variables.variable_id
    where variables.is_visit_date and members.table_name != 'patients'
),

facts as (
    select
        count(*) filter (role = 'event') > 0 and (select not bool_or(events.is_date) from events) as has_named_events,
        (select count(own_tables.form) > 1 from own_tables where own_tables.table_name = 'adverse_events')
        or (
            select count(distinct coalesce(analysis_rows.form, '')) > 1 from analysis_rows
            where analysis_rows.table_name = 'adverse_events'
        ) as has_several_event_forms,
        count(*) filter (role = 'site') > 0 as has_sites,
        (select count(distinct events.arm) > 1 from events) as has_arms
    from variables
),

added_columns (position, name, role, data_type, is_key, label) as (
    values
    (1, 'record_id', 'record', 'text', true, 'Record ID'),
    (2, 'event', 'event', 'text', true, 'Event'),
    (3, 'form', 'form', 'text', true, 'Form'),
    (4, 'instance', 'instance', 'numeric', true, 'Instance'),
    (5, 'event_label', 'event_label', 'categorical', false, 'Visit'),
    (6, 'visit_order', 'visit_order', 'numeric', false, 'Place among the patient''s visits'),
    (7, 'visit_day', 'visit_day', 'numeric', false, 'Days since the start'),
    (8, 'site', 'site', 'categorical', false, 'Site'),
    (9, 'arm', 'arm', 'categorical', false, 'Arm'),
    (10, 'start_date', 'start_date', 'date', false, 'Start date')
),

added as (
    select
        tables.table_name,
        added_columns.*,
        -- The study's own `site` or `arm` field stands in where ours would say nothing.
        (added_columns.role = 'site' and not facts.has_sites) or (added_columns.role = 'arm' and not facts.has_arms)
            as is_idle
    from tables
    cross join facts
    cross join added_columns
    where
        case added_columns.role
            when 'record' then true
            when 'event' then tables.table_name != 'patients'
            when 'event_label' then tables.table_name != 'patients' and facts.has_named_events
            when 'form' then tables.table_name = 'adverse_events' and facts.has_several_event_forms
            when 'instance' then tables.table_name not in ('patients', 'visits')
            when 'visit_order' then tables.table_name = 'visits'
            when 'visit_day'
                then tables.table_name in (select dated_tables.table_name from dated_tables)
            else tables.table_name = 'patients'
        end
),

-- Where the patient's first row does not show the chosen answer, the column is gathered cell by cell.
corrected_fields as (
    select distinct field from {{ ref('int_analysis_first_answers') }}
    where row_id != earliest_row_id
),

own_columns as (
    select
        members.table_name,
        members.name,
        members.variable_id,
        members.variable_id as sort_key,
        members.piece,
        variables.data_type,
        members.is_repeat or (
            members.is_per_patient and (
                variables.code is not null or variables.category != 'time_invariant'
                or members.field in (select corrected_fields.field from corrected_fields)
            )
        ) as is_gathered
    from members
    inner join variables on members.variable_id = variables.variable_id
    union all by name
    select table_name, name, variable_id, 1e9 - variable_id as sort_key, data_type, true as is_gathered
    from {{ ref('int_derived_variables') }}
),

-- A study table's `arm` is its variable for the randomised group, once more under that name.
arm_column as (
    select own_columns.* replace ('arm' as name, added_columns.position - 100 as sort_key), true as is_copy
    from own_columns
    inner join variables on own_columns.variable_id = variables.variable_id
    inner join added_columns on added_columns.role = 'arm'
    where own_columns.table_name = 'patients' and variables.arm_rank is not null
        and not exists (select 1 from own_columns as each where each.table_name = 'patients' and each.name ilike 'arm')
    qualify row_number() over (order by variables.arm_rank, variables.variable_id) = 1
),

study_columns as (
    select * from own_columns
    union all by name
    select * from arm_column
),

all_columns as (
    select *, false as is_key from study_columns
    union all by name
    select table_name, name, name as added_name, role, label, data_type, is_key, position - 100 as sort_key
    from added
    where not is_idle
        or (table_name, name) not in (select (each.table_name, lower(each.name)) from study_columns as each)
),

-- A key keeps its name. Otherwise the study's variable does, and the loser takes the first free number.
claims as (
    select
        *,
        row_number() over (
            partition by table_name, lower(name) order by not is_key, variable_id is null, sort_key
        ) > 1 as must_yield
    from all_columns
),

free_names as (
    select claims.table_name, claims.sort_key, claims.name || '_' || min(numbers.range) as name
    from claims
    cross join range(2, 100) as numbers
    anti join all_columns
        on claims.table_name = all_columns.table_name
        and lower(claims.name) || '_' || numbers.range = lower(all_columns.name)
    where claims.must_yield
    group by claims.table_name, claims.sort_key, claims.name
),

levels as (
    select variable_id, null as role, position, code, label, is_listed from {{ ref('int_analysis_levels') }}
    union all by name
    select distinct variable_id, unnest(levels, recursive := true), true as is_listed -- noqa: AL03
    from {{ ref('int_derived_variables') }}
    union all by name
    select
        'event_label' as role,
        used.table_name,
        min(events.position) as position,
        arg_min(events.event, events.position) as code,
        events.label
    from (select distinct analysis_rows.table_name, analysis_rows.event from analysis_rows) as used
    inner join events on used.event = events.event
    group by used.table_name, events.label
    union all by name
    select distinct 'site' as role, site as code, site as label from analysis_rows
    where site is not null
    union all by name
    select distinct 'arm' as role, arm_number as position, cast(arm_number as varchar) as code, arm as label
    from analysis_rows
    where arm is not null
),

level_lists as (
    select
        variable_id,
        role,
        table_name,
        list({ 'code': code, 'label': label } order by position, label) as codes,
        list(label order by position) filter (is_listed) as listed_labels
    from levels
    group by variable_id, role, table_name
),

-- One statement's cost grows faster than its width, so a very wide table comes in parts, each with the keys.
-- `studymart load` writes their models, and has the same limit of 5000 in analysis_tables.py.
parted as (
    select
        claims.* replace (coalesce(free_names.name, claims.name) as name),
        if(
            count(*) over same_table <= 5000,
            1,
            (row_number() over (same_table order by claims.sort_key) - 1) // 1000 + 1
        ) as part
    from claims
    left join free_names on claims.table_name = free_names.table_name and claims.sort_key = free_names.sort_key
    window same_table as (partition by claims.table_name)
),

parts as (
    select distinct table_name, part from parted
),

with_keys as (
    select * from parted
    union all
    select parted.* replace (parts.part as part)
    from parted
    inner join parts on parted.table_name = parts.table_name and parted.part != parts.part
    where parted.is_key
)

select
    with_keys.table_name as whole_table,
    with_keys.table_name || if(with_keys.part = 1, '', '_part_' || with_keys.part) as table_name,
    row_number() over (partition by with_keys.table_name, with_keys.part order by with_keys.sort_key) as position,
    with_keys.name,
    with_keys.added_name,
    with_keys.role,
    with_keys.label,
    with_keys.is_key,
    with_keys.variable_id,
    with_keys.piece,
    coalesce(with_keys.is_copy, false) as is_copy,
    coalesce(with_keys.is_gathered, false) as is_gathered,
    if(with_keys.data_type = 'binary' and len(level_lists.codes) > 2, 'categorical', with_keys.data_type) as data_type,
    -- DuckDB copies a table's whole definition for each comment, so their time grows with the square of the width.
    count(*) over (partition by with_keys.table_name, with_keys.part) <= 1500 and count(*) over () <= 5000
        as is_commented,
    level_lists.codes,
    level_lists.listed_labels
from with_keys
left join level_lists
    on with_keys.variable_id is not distinct from level_lists.variable_id
    and with_keys.role is not distinct from level_lists.role
    and coalesce(with_keys.table_name = level_lists.table_name, true)
