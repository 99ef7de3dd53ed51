{% macro query_rows(query) %}
    {% if not execute %}
        {{ return([]) }}
    {% endif %}
    {#- One JSON text, because dbt's result tables guess types and are slow to build. -#}
    {% set result = run_query("select cast(to_json(coalesce(list(found), [])) as varchar) from (" ~ query ~ ") as found") %}
    {{ return(fromjson(result[0][0])) }}
{% endmacro %}
