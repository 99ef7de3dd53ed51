-- The wide tables hold each recorded value, and each blank of int_blanks, in its own row and column, and nothing else.
-- Sums of hashes stand in for a join of millions of cells. Ids only are returned, never values.
{{ depends_on_wide_tables() }}
{% set tables = query_rows(
    "select table_name, list(name) as names, list(variable_id) as ids from " ~ ref('int_variables') ~ " inner join ("
    ~ "select variable_id, arg_min(table_name, (table_name = 'adverse_events', table_name)) as table_name from "
    ~ ref('int_table_columns') ~ " where table_schema = 'main' group by 1) using (variable_id) group by table_name"
) %}

with variables as (
    select variable_id, is_key, category = 'adverse_event' as is_never_null from {{ ref('int_variables') }}
    -- An instance is stored as a number, so 1.0 comes back as 1.
    where role is distinct from 'repeat_instance'
),

-- A column with a rival, a label or idle zeros is settled first; every other is compared with the source itself.
plain_columns as (
    select column_id, variable_id from {{ ref('stg_columns') }}
    where not has_rivals and not has_idle_zeros and role is null
        and column_id not in (select codes.column_id from {{ ref('stg_redcap__codes') }} as codes)
),

cells as (
    select source_rows.row_id, plain_columns.variable_id, source_cells.value
    from {{ ref('stg_cells') }} as source_cells
    inner join plain_columns on source_cells.column_id = plain_columns.column_id
    inner join {{ ref('int_source_rows') }} as source_rows on source_cells.source_row_id = source_rows.source_row_id
    union all
    select cells.row_id, cells.variable_id, cells.value
    from {{ ref('int_cells') }} as cells
    anti join plain_columns on cells.variable_id = plain_columns.variable_id
),

shown as (
    select study_rows.row_order, cells.variable_id, cells.value
    from cells
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    union all
    select study_rows.row_order, blanks.variable_id, blanks.value
    from {{ ref('int_blanks') }} as blanks
    inner join variables on blanks.variable_id = variables.variable_id and not variables.is_key
    inner join {{ ref('int_rows') }} as study_rows on blanks.patient_id = study_rows.patient_id
    where get_bit(study_rows.entered, blanks.variable_id) = 0
        -- `adverse_events` has '' in place of every NULL, so there an empty text proves nothing.
        and (blanks.value != '' or (blanks.value = '' and not variables.is_never_null))
),

expected as (
    select variable_id, sum(hash(row_order, value)) as checksum from shown
    group by variable_id
),

published as (
    select cast(null as integer) as variable_id, cast(null as hugeint) as checksum
    {% for table in tables %}
    union all
    select variable_id, sum(hash(row_order, value)) as checksum
    from (
        select row_order, unnest({{ table.ids }}) as variable_id, unnest(contents) as value
        from (
            select
                row_number() over () as row_order,
                [{% for name in table.names %}"{{ name | replace('"', '""') }}", {% endfor %}] as contents
            from {{ wide_table_ref(table.table_name) }}
        )
    )
    where value != '' or (value = '' and {{ table.table_name != 'adverse_events' }})
    group by variable_id
    {% endfor %}
)

select variables.variable_id
from variables
left join expected on variables.variable_id = expected.variable_id
left join published on variables.variable_id = published.variable_id
where expected.checksum is distinct from published.checksum
