{#- dbt's `table` and `view` build under a temporary name, rename and clean up, which costs more than most models
    here. DuckDB replaces a relation in one statement, and `studymart run` builds in a file of its own anyway. -#}

{% materialization direct_table, adapter='duckdb' %}
    {{ return(studymart.replace_relation('table', compiled_code)) }}
{% endmaterialization %}

{#- Without the database's name, a view still works when the file is renamed or attached under another name. -#}
{% materialization portable_view, adapter='duckdb' %}
    {{ return(studymart.replace_relation('view', compiled_code | replace(adapter.quote(this.database) ~ '."', '"'))) }}
{% endmaterialization %}

{% macro replace_relation(kind, query) %}
    {#- dbt searches a schema's relations one by one. That is slow among hundreds of forms, which are never views. -#}
    {% set existing = none if this.schema == 'forms' else load_cached_relation(this) %}
    {% if existing and existing.type != kind %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% if config.get('contract').enforced %}
        {% do get_assert_columns_equivalent(query) %}
    {% endif %}
    {% call statement('main') -%}
        create or replace {{ kind }} {{ this }} as
        {{ query }}
    {%- endcall %}
    {% for hook in post_hooks %}
        {% do render(hook.sql) %}
    {% endfor %}
    {% do adapter.commit() %}
    {{ return({'relations': [this.incorporate(type=kind)]}) }}
{% endmacro %}
