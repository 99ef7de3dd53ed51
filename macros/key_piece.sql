{% macro key_piece(text) -%}
    replace(replace({{ text }}, '\', '\\'), '|', '\|') || '|'
{%- endmacro %}
