-- One row per column of each analysis table, with the SQL that fills it and the statement that comments on it.
-- The marts have spread the cells over columns already, and selecting from them costs a tenth of doing that again.
with marts as (
    select
        variables.variable_id,
        data_dictionary.table_name as mart,
        data_dictionary.table_name || '.' || {{ sql_name('variables.name') }} as entered,
        data_dictionary.table_name || '.' || {{ sql_name('data_dictionary.typed_column') }} as typed,
        if(variables.code is null, null, min(variables.variable_id) over (partition by variables.field)) as box_position
    from {{ ref('int_variables') }} as variables
    inner join {{ ref('data_dictionary') }} as data_dictionary on variables.name = data_dictionary.name
),

recodings as (
    select
        variable_id,
        bool_and(entered_labels is not distinct from [label]) as keeps_labels,
        list({ 'values': entered_values, 'label': label } order by position) as levels
    from {{ ref('int_analysis_levels') }}
    where entered_values is not null
    group by variable_id
),

missing_codes as (
    select variable_id, string_agg({{ sql_text('value') }}, ', ' order by value) as spellings
    from {{ ref('int_readings') }}
    where is_missing_code
    group by variable_id
),

columns as (
    select
        columns.*,
        marts.* exclude (marts.variable_id),
        case
            when columns.role in ('instance', 'visit_order', 'visit_day') then 'integer'
            when len(columns.codes) > 0
                then 'enum(' || array_to_string(list_transform(columns.codes, lambda c: {{ sql_text('c.label') }}), ', ') || ')'
            when columns.data_type = 'numeric' then 'double'
            when columns.data_type = 'datetime' then 'timestamp'
            when columns.data_type in ('date', 'time') then columns.data_type
            else 'varchar'
        end as sql_type,
        case
            when columns.added_name is not null then 'table_rows.' || columns.added_name
            when columns.is_gathered then 'table_rows.gathered[' || columns.variable_id || ']'
            when columns.data_type = 'text'
                then 'if(' || marts.entered || ' in (''''' || coalesce(', ' || missing_codes.spellings, '')
                    || '), null, ' || marts.entered || ')'
            when columns.data_type not in ('categorical', 'binary', 'checkbox') or recodings.keeps_labels
                then marts.typed
            when recodings.levels is null then 'null'
            else 'case' || array_to_string(flatten(list_transform(recodings.levels, lambda level: list_transform(
                level.values, lambda v: ' when ' || marts.entered || ' = ' || {{ sql_text('v') }} || ' then ' || {{ sql_text('level.label') }}
            ))), '') || ' end'
        end as source
    from {{ ref('int_analysis_columns') }} as columns
    left join marts on columns.variable_id = marts.variable_id and not columns.is_gathered
    left join recodings on columns.variable_id = recodings.variable_id
    left join missing_codes on columns.variable_id = missing_codes.variable_id
),

comments as (
    select
        table_name,
        name,
        concat_ws(
            chr(10),
            label,
            'Unit: ' || unit,
            'Codes: ' || nullif(array_to_string(
                list_transform(list_filter(codes, lambda c: c.code != c.label), lambda c: c.code || ', ' || c.label), ' | '
            ), ''),
            'Shown if: ' || branching_logic,
            if(is_derived, 'Derived: ', 'Calculation: ') || definition,
            'Form: ' || form,
            if(is_identifier, 'Identifies the patient: yes', null)
        ) as text
    from {{ ref('analysis__dictionary') }}
)

select
    columns.whole_table,
    columns.table_name,
    columns.position,
    {{ sql_name('columns.name') }} as quoted_name,
    columns.piece,
    columns.mart,
    (select coalesce(max(marts.box_position), 0) + 1 from marts) as last_box,
    'cast(' || coalesce(
        'if(get_bit(study_rows.blank_boxes, ' || columns.box_position || ') = 1, null, ' || columns.source || ')',
        columns.source
    ) || ' as ' || columns.sql_type || ')' as content,
    if(
        columns.is_commented,
        'comment on column analysis.' || {{ sql_name('columns.table_name') }} || '.' || quoted_name
        || ' is ' || {{ sql_text("replace(comments.text, chr(0), ' ')") }} || ';',
        null
    ) as comment
from columns
inner join comments on columns.table_name = comments.table_name and columns.name = comments.name
