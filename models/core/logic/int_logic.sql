-- One row per row and use of an expression whose result can be decided there. The uses are a field's branching logic,
-- calculation or limit, a form's display logic, and a rule.
-- The loader has compiled each expression to SQL over input_1, input_2, ...
{% set blocks = query_rows(
    "select block_id, list(expression_id) as ids, list(sql) as expressions,"
    ~ " list_distinct(flatten(list(input_ids))) as input_ids from " ~ ref('stg_logic__expressions') ~ " group by block_id"
) %}

with all_inputs as not materialized ( -- noqa: ST03
    select * from {{ ref('int_logic_inputs') }}
),

results as (
    select cast(null as integer) as row_id, cast(null as integer) as expression_id, cast(null as varchar) as result
    {% for block in blocks %}
    union all
    select row_id, unnest({{ block.ids }}), unnest([{{ block.expressions | join(',\n') }}])
    from (
        select
            row_id,
            {%- for id in block.input_ids %}
            nullif(coalesce(input_values[list_position(input_ids, {{ id }})], ''), chr(31)) as input_{{ id }},
            {%- endfor %}
        from all_inputs
        where block_id = {{ block.block_id }}
    )
    {% endfor %}
)

select
    results.row_id,
    uses.purpose,
    uses.subject,
    results.expression_id,
    results.result
from results
inner join {{ ref('stg_logic__uses') }} as uses on results.expression_id = uses.expression_id
where results.result is not null
