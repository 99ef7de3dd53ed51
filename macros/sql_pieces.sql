{% macro sql_name(text) -%}
    ('"' || replace({{ text }}, '"', '""') || '"')
{%- endmacro %}

{% macro sql_text(text) -%}
    ('''' || replace(replace({{ text }}, '''', ''''''), chr(0), ''' || chr(0) || ''') || '''')
{%- endmacro %}
