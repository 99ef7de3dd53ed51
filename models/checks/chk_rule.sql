-- One row per rule that is true on a started form, with the values that it read.
with broken as (
    select
        logic.row_id,
        logic.expression_id,
        rules.*
    from {{ ref('int_logic') }} as logic
    inner join {{ ref('stg_settings__rules') }} as rules on logic.subject = rules.rule_id
    inner join {{ ref('int_row_forms') }} as row_forms
        on logic.row_id = row_forms.row_id and rules.form = row_forms.form
    where logic.purpose = 'rule' and logic.result = 'true' and row_forms.is_started
        and coalesce(rules.event = row_forms.event, true)
),

expression_inputs as (
    select expression_id, block_id, unnest(input_ids) as input_id, generate_subscripts(input_ids, 1) as position
    from {{ ref('stg_logic__expressions') }}
),

-- [record-name] and [record-dag-name] are other names for two fields.
key_fields as (
    select
        field,
        if(role = 'record', 'record-name', 'record-dag') as smart_name
    from {{ ref('int_fields') }}
    where role in ('record', 'site')
),

read_values as (
    select
        broken.row_id,
        broken.rule_id,
        expression_inputs.position,
        inputs.spelling,
        coalesce(fields.reveals_identifier, false) as is_identifier,
        coalesce(variables.is_asked_once, false) as is_per_patient,
        row_inputs.input_values[list_position(row_inputs.input_ids, inputs.input_id)] as input,
        if(input = chr(31), '(unknown)', input) as value
    from broken
    inner join expression_inputs on broken.expression_id = expression_inputs.expression_id
    inner join {{ ref('stg_logic__inputs') }} as inputs
        on expression_inputs.block_id = inputs.block_id and expression_inputs.input_id = inputs.input_id
    inner join {{ ref('int_logic_inputs') }} as row_inputs
        on broken.row_id = row_inputs.row_id and inputs.block_id = row_inputs.block_id
    left join {{ ref('int_variables') }} as variables on inputs.name = variables.name
    left join key_fields on starts_with(inputs.name, key_fields.smart_name)
    left join {{ ref('int_fields') }} as fields on fields.field = coalesce(variables.field, key_fields.field)
),

shown as (
    select
        row_id,
        rule_id,
        bool_and(is_per_patient) as is_per_patient,
        string_agg(spelling || ' = ' || coalesce(value, '(blank)'), '; ' order by position) as value,
        string_agg(
            spelling || ' = ' || if(is_identifier and value is not null, '(masked)', coalesce(value, '(blank)')), '; '
            order by position
        ) as masked_value
    from read_values
    group by row_id, rule_id
)

select
    broken.row_id,
    broken.form,
    broken.field,
    shown.value,
    shown.masked_value,
    'rule:' || broken.rule_id as check_id,
    broken.message as detail
from broken
left join shown on broken.row_id = shown.row_id and broken.rule_id = shown.rule_id
inner join {{ ref('int_rows') }} as study_rows on broken.row_id = study_rows.row_id
where shown.is_per_patient or not study_rows.is_only_on_patient_sheet
-- A rule that reads only what a study table holds for the whole patient is broken once, and not at each visit.
qualify shown.is_per_patient is not true
    or row_number() over (
        partition by study_rows.patient_id, broken.rule_id, shown.value order by study_rows.visit_order
    ) = 1
