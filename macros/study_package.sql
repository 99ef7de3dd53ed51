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
