{% macro wide_table_ref(name) %}
    {{ return(ref('studymart' if name in ('visits', 'adverse_events') else 'study', name)) }}
{% endmacro %}


{% macro depends_on_wide_tables(names=none) %}
    {%- for name in names or ['visits', 'adverse_events'] + studymart.listed_by_load('marts') -%}
        {%- do studymart.wide_table_ref(name) -%}
    {%- endfor -%}
{% endmacro %}


{#- DuckDB holds all but the first table of a positional join in memory, so the narrow one comes last. -#}
{% macro beside_wide_tables(study_rows, names) -%}
    {% for name in names %}{{ studymart.wide_table_ref(name) }} as {{ name }} positional join {% endfor %}{{ study_rows }}
{%- endmacro %}
