{% macro group_table(table_name, form) %}
    {%- set keys = studymart.query_rows(
        "from " ~ ref('studymart', 'int_table_columns') ~ " where table_schema = 'forms' and is_key and table_name = " ~ studymart.literal(form)
        ~ " order by position"
    ) -%}
    {%- set columns = studymart.query_rows(
        "select name, min(sql_type) as sql_type, min(group_names) as group_names from " ~ ref('studymart', 'int_group_columns')
        ~ " where table_name = " ~ studymart.literal(table_name) ~ " group by name order by min(variable_id)"
    ) -%}
with group_columns as (
    select * from {{ ref('studymart', 'int_group_columns') }}
    where table_name = {{ studymart.literal(table_name) }}
),

group_cells as (
    select
        cells.row_id,
        group_columns.repetitions,
        map(list(group_columns.name), list(case group_columns.source
            when 'texts' then cells.value
            when 'typed' then cells.typed_text
            else cast(cells.flag as varchar)
        end)) as contents
    from {{ ref('studymart', 'int_read_cells') }} as cells
    inner join group_columns on cells.variable_id = group_columns.variable_id
    group by all
)

select
    {%- for key in keys %}
    cast({{ key.key_name }} as {{ key.sql_type }}) as {{ studymart.quoted(key.name) }},
    {%- endfor %}
    {%- for group in (columns[0].group_names if columns else []) %}
    repetitions[{{ loop.index }}] as {{ studymart.quoted('repetition' if loop.last else group ~ '_repetition') }},
    {%- endfor %}
    {%- for column in columns %}
    cast(contents[{{ studymart.literal(column.name) }}] as {{ column.sql_type }}) as {{ studymart.quoted(column.name) }},
    {%- endfor %}
from {{ ref('studymart', 'int_group_rows') }}
inner join (select *, nullif(event, '') as event_or_null from {{ ref('studymart', 'int_rows') }}) using (row_id)
left join group_cells using (row_id, repetitions)
where table_name = {{ studymart.literal(table_name) }}
order by row_order, repetitions
{% endmacro %}
