{% macro is_asked_for(check, place) -%}
coalesce({{ check }}.is_on and ({{ check }}.forms is null or {{ place }}.form in {{ check }}.forms) and ({{ check }}.fields is null or {{ place }}.field in {{ check }}.fields), false)
{%- endmacro %}


{% macro study_check_rows() %}
    {% set names = listed_by_load('sql_checks') %}
    {% set loaded = query_rows("select unnest(sql_checks) as name from " ~ ref('stg_study')) %}
    {% if execute and loaded | map(attribute='name') | sort != names | sort %}
        {% do refuse_package('its dbt package has other SQL checks than its database, so the two are of different loads') %}
    {% endif %}
    select
        cast(null as varchar) as rule_id,
        cast(null as varchar) as record_id,
        cast(null as varchar) as event,
        cast(null as integer) as instance,
        cast(null as varchar) as form,
        cast(null as varchar) as field,
        cast(null as varchar) as value,
        cast(null as varchar) as message
    where false
    {% for name in names %}
    union all by name
    select '{{ name }}' as rule_id, columns('^(record_id|event|instance|form|field|value|message)$')
    from {{ ref('study_check_' ~ name) }}
    {% endfor %}
{% endmacro %}
