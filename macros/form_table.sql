{#- Each value is spread once, into `visits` or `adverse_events`. A form's table takes its typed columns from there,
    and leaves out what those tables show in a blank cell. -#}
{% macro form_table(form, wide_tables) %}
    {%- set columns = studymart.query_rows(
        "select name, variable_id, is_key, key_name, source, sql_type, home_table, home_column, is_fillable from "
        ~ ref('studymart', 'int_table_columns')
        ~ " where table_schema = 'forms' and table_name = " ~ studymart.literal(form) ~ " order by position"
    ) -%}
    {%- set fields = columns | rejectattr('is_key') | list -%}
    {%- set fillable = fields | selectattr('is_fillable') | map(attribute='variable_id') | list -%}
    {%- set filled_cells = ref('studymart', 'int_filled_cells') -%}
    {%- do studymart.depends_on_wide_tables(wide_tables) -%}
with study_rows as (
    select
        *,
        nullif(event, '') as event_or_null,
        row_id in (
            select row_id from {{ ref('studymart', 'int_forms_with_data') }} where form = {{ studymart.literal(form) }}
        ) as holds_form
    from {{ ref('studymart', 'int_rows') }}
    {%- if fillable %}
    left join (
        select row_id, list(variable_id) as filled from {{ filled_cells }} where variable_id in {{ fillable }} group by row_id
    ) using (row_id)
    {%- endif %}
    order by row_order
)

select
{%- for column in columns %}
    {%- set content = column.home_table ~ '."' ~ column.home_column | replace('"', '""') ~ '"' %}
    {%- set content = "nullif(" ~ content ~ ", '')" if column.source == 'texts' else content %}
    {% if column.is_key -%}
        cast(study_rows.{{ column.key_name }} as {{ column.sql_type }})
    {%- elif column.is_fillable -%}
        case when {{ column.variable_id }} in study_rows.filled then null else {{ content }} end
    {%- else -%}
        {{ content }}
    {%- endif %} as "{{ column.name | replace('"', '""') }}",
{%- endfor %}
from {{ studymart.beside_wide_tables('study_rows', fields | map(attribute='home_table') | unique | list) }}
where study_rows.holds_form
{% endmacro %}
