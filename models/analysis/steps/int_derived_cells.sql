-- One row per derived variable on each of its rows. Each round works out those whose inputs are known by then.
-- `text` is what a formula reads: '' for a blank, and NULL for what cannot be known.
{% set rounds = query_rows(
    "select depth, coalesce(list({'id': derived_id, 'sql': sql}) filter (sql is not null), []) as formulas"
    ~ " from " ~ ref('stg_settings__derived') ~ " group by depth order by depth"
) %}

with derived as (
    select * from {{ ref('stg_settings__derived') }}
),

inputs as (
    select cells.*, items.* exclude (items.derived_id, items.input_id), derived.depth
    from {{ ref('int_derived_inputs') }} as cells
    inner join {{ ref('stg_settings__derived_inputs') }} as items using (derived_id, input_id)
    inner join derived using (derived_id)
),

known_0 as (
    select
        cells.table_name,
        cells.row_position,
        cells.variable_id,
        if(readings.is_unreadable and readings.shown is null, null, readings.logic_text) as text,
        readings.shown,
        if(readings.shown is null, null, coalesce(readings.code, readings.logic_text)) as answer
    from {{ ref('int_analysis_cells') }} as cells
    inner join {{ ref('int_analysis_values') }} as readings using (variable_id, value)
    where cells.variable_id in (select inputs.variable_id from inputs)
)

{% for round in rounds %}
{% set known = 'known_' ~ loop.index0 %}
, read_{{ loop.index }} as (
    select
        inputs.*,
        if(known.variable_id is null, coalesce(inputs.own_value, ''), known.text) as text,
        -- An answer without points, or outside the item's range, counts as not given.
        if(
            inputs.points is null,
            try_cast(known.answer as double),
            list_filter(
                inputs.points, lambda p: lower(p.code) = lower(known.answer) or lower(p.code) = lower(known.shown)
                or try_cast(p.code as double) = try_cast(known.answer as double)
            )[1].points
        ) as given,
        if(given < inputs.minimum or given > inputs.maximum, null, given) as in_range,
        if(inputs.is_reversed, inputs.minimum + inputs.maximum - in_range, in_range) as score
    from inputs
    left join {{ known }} as known
        on inputs.source_table = known.table_name and inputs.source_position = known.row_position
        and inputs.variable_id = known.variable_id
    where inputs.depth = {{ round.depth }}
),

gathered_{{ loop.index }} as (
    select
        table_name,
        row_position,
        derived_id,
        list(text order by input_id) as inputs,
        count(*) as n_items,
        count(score) as n_answered,
        sum(score order by input_id) as total,
        sum(minimum) filter (score is not null) as lowest,
        sum(maximum) filter (score is not null) as highest
    from read_{{ loop.index }}
    group by table_name, row_position, derived_id
),

results_{{ loop.index }} as (
    select
        gathered.table_name,
        gathered.row_position,
        derived_id,
        if(gathered.n_answered < derived.min_items, '', regexp_replace(cast(case derived.method
            when 'sum' then if(n_answered = n_items, total, total * n_items / n_answered)
            when 'mean' then total / n_answered
            when '0-100' then 100 * (total - lowest) / (highest - lowest)
        end as varchar), '\.0$', '')) as text
    from gathered_{{ loop.index }} as gathered
    inner join derived using (derived_id)
    where derived.method is not null
    {% set gathered = 'gathered_' ~ loop.index %}
    {% for formula in round.formulas %}
    union all
    select table_name, row_position, derived_id, {{ formula.sql }} as text
    from {{ gathered }}
    where derived_id = {{ formula.id }}
    {% endfor %}
),

known_{{ loop.index }} as (
    select * from {{ known }}
    union all
    select
        results.table_name,
        results.row_position,
        -derived_id as variable_id,
        results.text,
        case derived.data_type
            when 'numeric' then if(isfinite(try_cast(results.text as double)), results.text, null)
            when 'date' then cast(try_cast(results.text as date) as varchar)
            when 'datetime' then cast(try_cast(results.text as timestamp) as varchar)
            when 'time' then cast(try_cast(results.text as time) as varchar)
            when 'categorical' then list_filter(derived.levels, lambda l: l.code = results.text)[1].label
            else nullif(results.text, '')
        end as shown,
        nullif(results.text, '') as answer
    from results_{{ loop.index }} as results
    inner join derived using (derived_id)
)
{% endfor %}

select table_name, row_position, variable_id, text, shown
from known_{{ rounds | length }}
where variable_id < 0
