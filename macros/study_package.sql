{% macro listed_by_load(kind) %}
    {% if 'study' in context %}
        {{ return(study.listed()[kind]) }}
    {% endif %}
    {% if execute %}
        {% do studymart.refuse_package('the dbt package that holds its forms and checks is not installed') %}
    {% endif %}
    {{ return([]) }}
{% endmacro %}


{% macro refuse_package(cause) %}
    {% do exceptions.raise_compiler_error(
        "The study cannot be built: " ~ cause ~ ". Run 'studymart load PATH --out DIR' first. In a checkout of "
        ~ "studymart, set STUDYMART_OUT=DIR. In a project of your own, add '- local: DIR/.packages/study' to "
        ~ "packages.yml, and run 'dbt deps'."
    ) %}
{% endmacro %}


{% macro refuse_earlier_load() %}
    {% set earlier_only = "schema_name = 'raw' and table_name = 'files' and column_name = 'na_is_blank'" %}
    {% if studymart.query_rows("select 1 from duckdb_columns() where " ~ earlier_only) %}
        {% do studymart.refuse_package('an earlier release of studymart loaded it') %}
    {% endif %}
{% endmacro %}
