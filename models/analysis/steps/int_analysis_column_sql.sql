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

spellings as (
    select variable_id, label, entered_labels, unnest(entered_values) as value from {{ ref('int_analysis_levels') }}
),

-- Most variables have their levels in the mart's column of labels. The others are recoded value by value.
recodings as (
    select
        variable_id,
        bool_and(entered_labels is not distinct from [label]) as keeps_labels,
        string_agg(' when ' || {{ sql_text('value') }} || ' then ' || {{ sql_text('label') }}, '' order by value)
            as branches
    from spellings
    group by variable_id
),

missing_codes as (
    select variable_id, string_agg({{ sql_text('value') }}, ', ' order by value) as spellings
    from {{ ref('int_readings') }}
    where is_missing_code
    group by variable_id
),

codes as (
    select table_name, name, unnest(codes, recursive := true), generate_subscripts(codes, 1) as position -- noqa: AL03
    from {{ ref('int_analysis_columns') }}
),

levels as (
    select
        table_name,
        name,
        string_agg({{ sql_text('label') }}, ', ' order by position) as labels,
        string_agg(code || ', ' || label, ' | ' order by position) filter (code != label) as coded_labels
    from codes
    group by table_name, name
),

columns as (
    select
        columns.*,
        marts.* exclude (marts.variable_id),
        case
            when columns.role in ('instance', 'visit_order', 'visit_day') then 'integer'
            when levels.labels is not null then 'enum(' || levels.labels || ')'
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
            else coalesce('case ' || marts.entered || recodings.branches || ' end', 'null')
        end as source
    from {{ ref('int_analysis_columns') }} as columns
    left join marts on columns.variable_id = marts.variable_id and not columns.is_gathered
    left join levels on columns.table_name = levels.table_name and columns.name = levels.name
    left join recodings on columns.variable_id = recodings.variable_id
    left join missing_codes on columns.variable_id = missing_codes.variable_id
),

comments as (
    select
        table_name,
        name,
        concat_ws(
            chr(10),
            described.label,
            'Unit: ' || described.unit,
            'Codes: ' || levels.coded_labels,
            'Shown if: ' || described.branching_logic,
            if(described.is_derived, 'Derived: ', 'Calculation: ') || described.definition,
            'Form: ' || described.form,
            if(described.is_identifier, 'Identifies the patient: yes', null)
        ) as text
    from {{ ref('analysis__dictionary') }} as described
    left join levels using (table_name, name)
)

select
    columns.whole_table,
    columns.table_name,
    columns.position,
    {{ sql_name('columns.name') }} as quoted_name,
    columns.piece,
    columns.mart,
    (select coalesce(max(marts.box_position), 0) + 1 from marts) as last_box,
    -- The mart keeps a label for an answer that is neither yes nor no, which is no level here.
    'try_cast(' || coalesce(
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
