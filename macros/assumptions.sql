{% macro is_pattern(n, of) -%}
    coalesce(({{ n }} >= 2 and {{ n }} = {{ of }}) or ({{ n }} >= 3 and 5 * {{ n }} >= {{ of }}) or ({{ n }} >= 10 and 10 * {{ n }} >= {{ of }}), false)
{%- endmacro %}

{% macro is_missing_marker(text) -%}
    regexp_full_match({{ text }}, '\.[a-zA-Z_]|##USER_MISSING_9\d##')
{%- endmacro %}
