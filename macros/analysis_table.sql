{% macro analysis_table(table_name) %}
    {%- set rows, sources = ref('studymart', 'int_analysis_rows'), ref('studymart', 'int_analysis_source_rows') -%}
    {%- set gathered, boxes = ref('studymart', 'int_analysis_extra_values'), ref('studymart', 'int_analysis_blank_boxes') -%}
    {%- set study_rows = ref('studymart', 'int_rows') -%}
    {%- set columns = studymart.query_rows(
        "from " ~ ref('studymart', 'int_analysis_column_sql') ~ " where table_name = " ~ studymart.literal(table_name)
        ~ " order by position"
    ) -%}
    {%- set whole_table = studymart.literal(columns[0].whole_table if columns else '') -%}
    {%- do studymart.depends_on_wide_tables() -%}
with table_rows as (
    select * from {{ rows }}
    left join {{ gathered }} using (table_name, row_position)
    where table_name = {{ whole_table }}
    order by row_position
),

blank_boxes as (
    select row_id, bitstring_agg(field_position, 0, {{ columns[0].last_box if columns else 1 }}) as blank_boxes
    from {{ boxes }}
    group by row_id
)
{%- set pieces = columns | selectattr('mart') | groupby('piece') %}
{%- for piece, piece_columns in pieces %},

rows_{{ piece }} as (
    select sources.is_kept, blank_boxes.blank_boxes
    from {{ study_rows }} as study_rows
    left join {{ sources }} as sources
        on study_rows.row_id = sources.row_id and table_name = {{ whole_table }} and piece = {{ piece }}
    left join blank_boxes on study_rows.row_id = blank_boxes.row_id
    order by study_rows.row_order
),

piece_{{ piece }} as (
    select
        {%- for column in piece_columns %}
        {{ column.content }} as {{ column.quoted_name }},
        {%- endfor %}
    from {{ studymart.beside_wide_tables('rows_' ~ piece ~ ' as study_rows', piece_columns | map(attribute='mart') | unique | list) }}
    where study_rows.is_kept
)
{%- endfor %}

select
    {%- for column in columns %}
    {{ 'piece_%s.%s' % (column.piece, column.quoted_name) if column.mart else column.content }} as {{ column.quoted_name }},
    {%- endfor %}
from {% for piece, _ in pieces | reverse %}piece_{{ piece }} positional join {% endfor %}table_rows
{% endmacro %}


{% macro comment_on_analysis_table() %}
    {% set columns = studymart.query_rows(
        "select comment from " ~ ref('studymart', 'int_analysis_column_sql')
        ~ " where comment is not null and table_name = " ~ studymart.literal(this.identifier)
    ) %}
    {#- A transaction for each comment is slow, and one for all keeps a copy of the table's definition for each. -#}
    {% set batch = 'begin; %s commit' if adapter.disable_transactions() else '%s' %}
    {% for comments in columns | map(attribute='comment') | batch(100) %}
        {% do adapter.execute(batch % comments | join('\n')) %}
    {% endfor %}
{% endmacro %}


{% test one_row_per_adverse_event(model) %}
    select count(*) as n_keys
    from (select columns('^(record_id|event|form|instance)$') from {{ model }} group by all having count(*) > 1)
    having count(*) > 0
{% endtest %}
