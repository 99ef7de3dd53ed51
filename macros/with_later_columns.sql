{% macro with_later_columns(relation, columns) -%}
    (
        select * from {{ relation }}
        union all by name
        select {% for name, kind in columns.items() %}cast(null as {{ kind }}) as {{ name }}, {% endfor %}where false
    )
{%- endmacro %}
