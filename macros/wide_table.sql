{#- Strings are slow to gather and to type, so each distinct value is numbered and typed once, in `lookup`. The numbers
    rise from variable to variable, so a row's sorted numbers stand in the order of its columns, and each column looks
    its own up. That is far faster than PIVOT. -#}
{% macro wide_table(table_name) %}
    {#- A package that an earlier release wrote passes more arguments. -#}
    {%- do kwargs -%}
    {%- set layout = ref('studymart', 'int_table_columns') ~ " where table_schema = 'main' and table_name = " ~ studymart.literal(table_name) -%}
    {%- set columns = studymart.query_rows(
        "select name, batch_rows, is_key, key_name, source, sql_type, blank, max(variable_id) over () as last_id,"
        ~ " dense_rank() over (partition by is_key order by place) as place from " ~ layout ~ " order by position"
    ) -%}
    {%- set batch_rows, last_id = (columns[0].batch_rows, columns[0].last_id) if columns else (1, 1) -%}
with table_rows as (
    select *, nullif(event, '') as event_or_null
    from {{ ref('studymart', 'int_rows') }}
    where getvariable('batch') is null or (row_order - 1) // {{ batch_rows }} = getvariable('batch')
),

cells as (
    select row_id, variable_id, value from {{ ref('studymart', 'int_cells') }}
    union all
    select row_id, variable_id, value from {{ ref('studymart', 'int_filled_cells') }}
),

places as (
    select variable_id, place, max(sql_type) filter (source = 'typed') as typed_as
    from {{ layout }} and not is_key
    group by variable_id, place
),

-- A variable's first two numbers are its blanks: NULL, and then ''.
readings as materialized (
    select *, cast(row_number() over (order by place, value nulls first) as integer) as number
    from (
        select places.*, value, typed_text, flag
        from {{ ref('studymart', 'int_readings') }}
        inner join places using (variable_id)
        union all by name
        select *, unnest([null, '']) as value from places
    )
),

lookup as materialized (
    select
        list_grade_up(list(number)) as by_number,
        list_select(list(value), by_number) as texts_varchar,
        list_select(list(flag), by_number) as flags_boolean,
        {%- for sql_type in columns | selectattr('source', 'eq', 'typed') | map(attribute='sql_type') | unique %}
        list_select(list(cast(case typed_as when '{{ sql_type }}' then typed_text end as {{ sql_type }})), by_number)
            as typed_{{ sql_type }},
        {%- endfor %}
        list((variable_id, number)) filter (value is null) as nulls
    from readings
),

gathered as (
    select row_id, list(number) as shown, bitstring_agg(variable_id, 0, {{ last_id }}) as is_shown
    from (from cells semi join places using (variable_id))
    inner join readings using (variable_id, value)
    where getvariable('batch') is null or row_id in (select row_id from table_rows)
    group by row_id
),

-- Sorted here, because sorting the wide rows would cost more than all the rest.
ordered as (
    select * from table_rows
    left join gathered using (row_id)
    order by row_order
),

-- A blank is '' if the patient has the variable at another visit.
numbered as (
    select
        *,
        list_sort(list_concat(
            shown, [blank[2] + get_bit(recorded, blank[1]) for blank in nulls if get_bit(is_shown, blank[1]) is distinct from 1]
        )) as numbers
    from ordered
    -- This adds nothing, but makes DuckDB store each row group when it is full, and not hold them all and copy them.
    positional join (select 1 as one from table_rows)
    cross join lookup
)

select
{%- for column in columns %}
    {%- set content = 'cast(' ~ column.key_name ~ ' as varchar)' if column.is_key
        else column.source ~ '_' ~ column.sql_type ~ '[numbers[' ~ column.place ~ ']]' %}
    {{ "coalesce(" ~ content ~ ", '')" if column.blank == 'empty' else content }} as "{{ column.name | replace('"', '""') }}",
{%- endfor %}
from numbered
{% endmacro %}


{#- Lists cannot spill to disk, so a long table is gathered in batches of rows. They share one transaction, as DuckDB
    would otherwise compress the earlier rows again after each. -#}
{% materialization batched_table, adapter='duckdb' %}
    {% set n_batches = studymart.query_rows(
        "select (count(*) - 1) // (select min(batch_rows) from " ~ ref('studymart', 'int_table_columns')
        ~ " where table_schema = 'main' and table_name = " ~ studymart.literal(this.identifier) ~ ") + 1 as n"
        ~ " from " ~ ref('studymart', 'int_rows')
    )[0].n %}
    {#- A study without rows has no batch, and still needs its table. #}
    {% if n_batches <= 1 %}
        {{ return(studymart.replace_relation('table', compiled_code)) }}
    {% endif %}
    {% call statement('main') -%}
        begin;
        {% for batch in range(n_batches) %}
        set variable batch = {{ batch }};
        {{ 'create or replace table ' ~ this ~ ' as' if loop.first else 'insert into ' ~ this }}
        {{ compiled_code }};
        {% endfor %}
        reset variable batch;
        commit
    {%- endcall %}
    {{ return({'relations': [this.incorporate(type='table')]}) }}
{% endmaterialization %}
