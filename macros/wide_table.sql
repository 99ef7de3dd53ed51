{#- Strings are slow to gather and to type, so each distinct value is numbered and typed once, in `lookup`. The numbers
    rise from variable to variable, so a row's sorted numbers stand in the order of its columns, and each column looks
    its own up. That is far faster than PIVOT. -#}
{% macro wide_table(table_name) %}
    {#- A package that an earlier release wrote passes more arguments. -#}
    {%- do kwargs -%}
    {%- set layout = ref('studymart', 'int_table_columns') ~ " where table_schema = 'main' and table_name = " ~ studymart.literal(table_name) -%}
    {%- set columns = studymart.query_rows(
        "select name, batch_rows, is_key, key_name, source, sql_type, blank,"
        ~ " dense_rank() over (partition by is_key order by place) as place from " ~ layout ~ " order by position"
    ) -%}
    {%- set batch_rows = columns[0].batch_rows if columns else 1 -%}
    {%- set n_places = columns | map(attribute='place') | max if columns else 1 -%}
with table_rows as (
    select *, nullif(event, '') as event_or_null
    from {{ ref('studymart', 'int_rows') }}
    where getvariable('batch') is null or (row_order - 1) // {{ batch_rows }} = getvariable('batch')
),

places as (
    select
        variable_id,
        cast(row_number() over (order by min(place)) as integer) as place,
        max(sql_type) filter (source = 'typed') as typed_as
    from {{ layout }} and not is_key
    group by variable_id
),

blanks as not materialized (
    select * from {{ ref('studymart', 'int_blanks') }}
    semi join places using (variable_id)
    where getvariable('batch') is null or patient_id in (select patient_id from table_rows)
),

readings as materialized (
    select places.*, value, typed_text, flag, cast(row_number() over (order by place) as integer) as number
    from (
        select variable_id, value from {{ ref('studymart', 'int_readings') }}
        union
        select variable_id, value from blanks
        union
        select variable_id, null from places
    )
    inner join places using (variable_id)
    left join {{ ref('studymart', 'int_readings') }} using (variable_id, value)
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
    from readings
),

-- Three layers, each showing where the one before has nothing: the row's cells, the patient's blanks, and NULL.
row_layer as (
    select row_id, list(number) as row_numbers, bitstring_agg(place, 0, {{ n_places }}) as row_places
    from (from {{ ref('studymart', 'int_cells') }} semi join places using (variable_id))
    inner join readings using (variable_id, value)
    where getvariable('batch') is null or row_id in (select row_id from table_rows)
    group by row_id
),

patient_layer as (
    select patient_id, list(number) as patient_numbers, bitstring_agg(place, 0, {{ n_places }}) as patient_places
    from blanks
    inner join readings using (variable_id, value)
    group by patient_id
),

null_layer as (
    select list(number order by number) as null_numbers from readings
    where value is null
),

backgrounds as (
    select patient_id, {{ studymart.laid_over('patient_numbers', 'patient_places', 'null_numbers') }} as background
    from (select distinct patient_id from table_rows)
    left join patient_layer using (patient_id)
    cross join null_layer
),

-- Sorted here, because sorting the wide rows would cost more than all the rest.
ordered as (
    select table_rows.*, {{ studymart.laid_over('row_numbers', 'row_places', 'background') }} as numbers
    from table_rows
    inner join backgrounds using (patient_id)
    left join row_layer using (row_id)
    order by row_order
),

numbered as (
    select *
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


{% macro laid_over(numbers, places, below) -%}
list_sort(list_concat({{ numbers }}, list_filter({{ below }}, lambda number, place: get_bit({{ places }}, cast(place as integer)) is distinct from 1)))
{%- endmacro %}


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
