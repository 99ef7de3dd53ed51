{#- Strings are slow to gather and to type, so each distinct value is numbered and typed once, in `lookup`. A row is
    then a list of numbers, one for each variable, and a column looks its number up. That is far faster than PIVOT. -#}
{% macro wide_table(table_name, cells, blanks) %}
    {%- set layout = ref('studymart', 'int_table_columns') ~ " where table_schema = 'main' and table_name = " ~ studymart.literal(table_name) -%}
    {%- set columns = studymart.query_rows(
        "select name, place, batch_rows, is_key, key_name, source, sql_type, blank from " ~ layout ~ " order by position"
    ) -%}
    {%- set batch_rows, n_places = (columns[0].batch_rows, columns[-1].place) if columns else (1, 1) -%}
with table_rows as (
    select *, nullif(event, '') as event_or_null
    from {{ ref('studymart', 'int_rows') }}
    where getvariable('batch') is null or (row_order - 1) // {{ batch_rows }} = getvariable('batch')
),

places as (
    select variable_id, place, max(sql_type) filter (source = 'typed') as typed_as
    from {{ layout }} and not is_key
    group by variable_id, place
),

readings as (
    select places.*, value, typed_text, flag
    from {{ ref('studymart', 'int_readings') }}
    inner join places using (variable_id)
    union all by name
    select *, '' as value from places
),

lookup as materialized (
    select
        list(variable_id) as variable_ids,
        list(place) as places,
        list(value) as texts_varchar,
        list(flag) as flags_boolean,
        {%- for sql_type in columns | selectattr('source', 'eq', 'typed') | map(attribute='sql_type') | unique %}
        list(cast(case typed_as when '{{ sql_type }}' then typed_text end as {{ sql_type }})) as typed_{{ sql_type }},
        {%- endfor %}
    from readings
),

-- A code holds a place in its upper half and a value's number in its lower half, so that codes sort by place.
codes as materialized (
    select
        unnest(variable_ids) as variable_id,
        unnest(texts_varchar) as value,
        (unnest(places) << 32) + unnest(generate_series(1, len(places))) as code
    from lookup
),

of_rows as ({{ studymart.numbers_by_place(cells, 'row_id') }}),

of_patients as ({{ studymart.numbers_by_place(blanks, 'patient_id') }}),

-- Sorted here, because sorting the wide rows would cost more than all the rest.
numbered as (
    select
        table_rows.*,
        list_transform(
            generate_series(2, {{ n_places + 1 }}), lambda n: coalesce(of_rows.numbers[n], of_patients.numbers[n])
        ) as numbers
    from table_rows
    left join of_rows on table_rows.row_id = of_rows.row_id
    left join of_patients on table_rows.patient_id = of_patients.patient_id
    order by table_rows.row_order
)

select
{%- for column in columns %}
    {%- set content = 'cast(' ~ column.key_name ~ ' as varchar)' if column.is_key
        else column.source ~ '_' ~ column.sql_type ~ '[numbers[' ~ column.place ~ ']]' %}
    {{ "coalesce(" ~ content ~ ", '')" if column.blank == 'empty' else content }} as "{{ column.name | replace('"', '""') }}",
{%- endfor %}
from numbered
cross join lookup
{% endmacro %}


{#- Each number is padded with NULLs up to the next. The list starts with a place 0, so place n is element n + 1. -#}
{% macro numbers_by_place(cells, key) %}
    select
        {{ key }},
        flatten(list_transform(sorted, lambda code, n: list_resize(
            [cast(code & 4294967295 as integer)], coalesce((sorted[n + 1] >> 32) - (code >> 32), 1)
        ))) as numbers
    from (
        select {{ key }}, list_prepend(0, list_sort(list(code))) as sorted
        from {{ cells }}
        inner join codes using (variable_id, value)
        semi join table_rows using ({{ key }})
        group by {{ key }}
    )
{% endmacro %}


{#- Lists cannot spill to disk, so a long table is gathered in batches of rows. They share one transaction, as DuckDB
    would otherwise compress the earlier rows again after each. -#}
{% materialization batched_table, adapter='duckdb' %}
    {% set n_batches = studymart.query_rows(
        "select (count(*) - 1) // (select min(batch_rows) from " ~ ref('studymart', 'int_table_columns')
        ~ " where table_schema = 'main' and table_name = " ~ studymart.literal(this.identifier) ~ ") + 1 as n"
        ~ " from " ~ ref('studymart', 'int_rows')
    )[0].n %}
    {% if n_batches == 1 %}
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
