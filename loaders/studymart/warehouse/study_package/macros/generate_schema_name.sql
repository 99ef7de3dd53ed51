{#- The study's own models stay in the schema `study` whatever they ask for, so that none can replace a mart. -#}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ 'study' if node.fqn[1] == 'own' else custom_schema_name or target.schema }}
{%- endmacro %}
