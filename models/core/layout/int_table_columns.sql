-- One row per column of each wide table: what fills it, its type, and what a blank becomes.
{% set cells_per_batch = 25000000 if env_var('STUDYMART_MEMORY_LIMIT', '80%') == '80%' else 4000000 %}

with variables as (
    select * from {{ ref('int_variables') }}
),

value_counts as (
    select variable_id, sum(n_cells) as n_values from {{ ref('int_values') }}
    group by variable_id
),

export as (
    select count(*) as n_rows from {{ ref('stg_rows') }}
),

-- A variable's columns. A form's table has only the best of them.
spellings as (
    select variable_id, name, 0 as rank, 'texts' as source, 'varchar' as sql_type, data_type = 'text' as is_best
    from variables
    union all
    select
        variable_id,
        typed_column as name,
        1 as rank,
        'typed' as source,
        case data_type
            when 'numeric' then 'double'
            when 'datetime' then 'timestamp'
            when 'date' then 'date'
            when 'time' then 'time'
            else 'varchar'
        end as sql_type,
        true as is_best
    from variables
    where typed_column is not null
    union all
    select
        variable_id,
        bool_column as name,
        2 as rank,
        'flags' as source,
        'boolean' as sql_type,
        data_type = 'checkbox' as is_best
    from variables
    where bool_column is not null
),

-- One statement's cost grows faster than its width, so a very wide study's visits come in parts.
-- `studymart load` writes their models, and has the same limit of 5000 in table_models.py.
visit_parts as (
    select
        variable_id,
        if(count(*) over () <= 5000, 1, (row_number() over (order by variable_id) - 1) // 1000 + 1) as part,
        if(part = 1, 'visits', 'visits_' || part) as table_name
    from variables
    where category != 'adverse_event' and not is_key
),

members as (
    select 'main' as table_schema, table_name, variable_id
    from visit_parts
    union all
    select 'main' as table_schema, 'adverse_events' as table_name, variable_id
    from variables
    where not is_key
        and (category = 'adverse_event' or domain = 'identifier' or role = 'site' or key_part is not null)
    union all
    select 'forms' as table_schema, form as table_name, variable_id
    from variables
    where not is_key and form != ''
),

wide_tables as (
    select table_schema, table_name from members
    union
    select 'main' as table_schema, unnest(['visits', 'adverse_events']) as table_name
    union
    select 'forms' as table_schema, form as table_name from variables
    where form != ''
),

all_members as (
    select wide_tables.table_schema, wide_tables.table_name, variables.variable_id, true as leads
    from wide_tables
    cross join variables
    where (wide_tables.table_schema = 'main' and variables.is_key)
        or (wide_tables.table_schema = 'forms' and variables.role in ('record', 'event', 'repeat_instance', 'site'))
    union all
    select table_schema, table_name, variable_id, false as leads from members
),

placed as (
    select
        all_members.*,
        row_number() over (
            same_table order by
                not all_members.leads,
                coalesce(variables.role, '') != 'record',
                variables.category = 'adverse_event',
                variables.variable_id
        ) as place,
        -- Values are gathered in memory, so a long table is written in batches of rows, smaller under a limit.
        coalesce(sum(value_counts.n_values) over same_table, 0) + 1 as n_table_values,
        cast({{ var('cells_per_batch', cells_per_batch) }} * export.n_rows // n_table_values + 1 as bigint)
            as batch_rows
    from all_members
    inner join variables on all_members.variable_id = variables.variable_id
    left join value_counts on all_members.variable_id = value_counts.variable_id
    cross join export
    window same_table as (partition by all_members.table_schema, all_members.table_name)
)

select
    placed.table_schema,
    placed.table_name,
    if(placed.table_schema = 'forms', variables.name, spellings.name) as name,
    variables.variable_id,
    placed.place,
    placed.batch_rows,
    placed.leads and spellings.source = 'texts' as is_key,
    spellings.source,
    case variables.role
        when 'record' then 'own_id'
        when 'event' then 'event_or_null'
        when 'repeat_instance' then 'instance'
        else variables.role
    end as key_name,
    if(placed.table_schema = 'forms' and variables.role = 'repeat_instance', 'integer', spellings.sql_type) as sql_type,
    case
        when spellings.source != 'texts' or placed.table_schema = 'forms' then 'null'
        when placed.leads and (variables.is_system_key or placed.table_name != 'adverse_events') then 'null'
        when placed.table_name = 'adverse_events' then 'empty'
        else 'by_patient'
    end as blank,
    -- Where a form's table finds the column.
    coalesce(visit_parts.table_name, 'adverse_events') as home_table,
    spellings.name as home_column,
    variables.category = 'time_invariant' as is_fillable,
    row_number() over (partition by placed.table_schema, placed.table_name order by placed.place, spellings.rank)
        as position
from placed
inner join variables on placed.variable_id = variables.variable_id
inner join spellings on placed.variable_id = spellings.variable_id
left join visit_parts on placed.variable_id = visit_parts.variable_id
where placed.table_schema = 'main' or spellings.is_best
