{% macro is_only_on_patient_sheet(rows) -%}
    ({{ rows }}.file_name in (
        select files.name
        from {{ with_later_columns(source('raw', 'files'), {'lists_patients': 'boolean'}) }} as files
        where files.lists_patients
    ))
{%- endmacro %}
