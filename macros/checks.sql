{% macro is_asked_for(check, place) -%}
coalesce({{ check }}.is_on and ({{ check }}.forms is null or {{ place }}.form in {{ check }}.forms) and ({{ check }}.fields is null or {{ place }}.field in {{ check }}.fields), false)
{%- endmacro %}
