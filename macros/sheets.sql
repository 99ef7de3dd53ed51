{% macro is_only_on_patient_sheet(rows) -%}
    ({{ rows }}.file_name in (select files.name from {{ source('raw', 'files') }} as files where files.lists_patients))
{%- endmacro %}
