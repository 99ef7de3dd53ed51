-- One row per finding and cell that it rests on: its own, and those that its logic, calculation or limit reads.
with found as (
    select results.row_id, results.form, results.field, results.check_id, unnest(checks.reads) as purpose
    from {{ ref('check_results') }} as results
    inner join {{ ref('stg_settings__checks') }} as checks on results.check_name = checks.check_id
),

used_inputs as (
    select uses.purpose, uses.subject, expressions.block_id, unnest(expressions.input_ids) as input_id
    from {{ ref('stg_logic__uses') }} as uses
    inner join {{ ref('stg_logic__expressions') }} as expressions on uses.expression_id = expressions.expression_id
),

read_fields as (
    select distinct
        used_inputs.purpose,
        used_inputs.subject,
        inputs.event_choice,
        inputs.instance_choice,
        variables.form,
        variables.field
    from used_inputs
    inner join {{ ref('stg_logic__inputs') }} as inputs
        on used_inputs.block_id = inputs.block_id and used_inputs.input_id = inputs.input_id
    inner join {{ ref('int_variables') }} as variables on inputs.name = variables.name
)

select row_id, form, field, check_id, row_id as cell_row_id, field as cell_field, true as is_own
from found
where purpose != 'rule'
union
select
    found.row_id,
    found.form,
    found.field,
    found.check_id,
    sources.source_row_id as cell_row_id,
    read_fields.field as cell_field,
    false as is_own
from found
inner join read_fields
    on found.purpose = read_fields.purpose
    and read_fields.subject = if(found.purpose = 'rule', substr(found.check_id, length('rule:') + 1), found.field)
inner join {{ ref('int_logic_source_rows') }} as sources
    on found.row_id = sources.row_id and found.form = sources.form and read_fields.form = sources.target_form
    and read_fields.event_choice = sources.event_choice and read_fields.instance_choice = sources.instance_choice
where sources.source_row_id is not null
