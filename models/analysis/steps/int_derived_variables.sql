-- One row per derived variable and table that it lands in: each table that can supply all of its inputs.
with derived as (
    select * from {{ ref('stg_settings__derived') }}
),

holders as (
    select table_name, name from {{ ref('int_analysis_members') }}
    where not is_repeat
    union all
    select 'visits' as table_name, name from {{ ref('int_variables') }}
    where role = 'event'
    union all
    select 'visits' as table_name, 'event-name' as name
),

-- What every row of a patient shares does not bear on the grain.
needs as (
    select needed.derived_id, needed.name, list(holders.table_name) as tables
    from (select derived_id, unnest(row_variables) as name from derived) as needed
    inner join holders on needed.name = holders.name
    group by needed.derived_id, needed.name
    having not list_contains(list(holders.table_name), 'patients')
),

candidates as (
    select distinct derived_id, unnest(tables) as table_name from needs
),

-- An instance can read the visit that it belongs to, but a visit cannot choose among its instances.
places as (
    select candidates.derived_id, candidates.table_name
    from candidates
    inner join needs on candidates.derived_id = needs.derived_id
    group by candidates.derived_id, candidates.table_name
    having
        bool_and(list_contains(needs.tables, candidates.table_name))
        or (
            bool_and(list_has_any(needs.tables, [candidates.table_name, 'visits']))
            and not bool_and(list_contains(needs.tables, 'visits'))
        )
    union all
    select derived_id, 'patients' as table_name from derived
    where derived_id not in (select needs.derived_id from needs)
)

select
    places.table_name,
    -derived.derived_id as variable_id,
    derived.*
from derived
inner join places on derived.derived_id = places.derived_id
