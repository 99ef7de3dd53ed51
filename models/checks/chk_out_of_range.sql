-- One row per number, date or time outside its limits. A value on a limit is inside.
with written as (
    select distinct unnest([minimum, maximum]) as reference from {{ ref('int_limits') }}
),

-- A limit that is another field is written [event][field][instance], where only the field is needed.
pieces as (
    select reference, unnest(regexp_extract_all(reference, '\[([^\]]+)\]', 1)) as piece from written
),

fields as (
    select
        pieces.reference,
        string_agg(
            coalesce(events.label, replace(replace(pieces.piece, '-name', ''), '-', ' ')), ', ' order by pieces.piece
        ) filter (named.field is null) as place,
        any_value(named.label) || coalesce(' (' || place || ')', '') as label
    from pieces
    left join {{ ref('int_fields') }} as named on pieces.piece = named.field
    left join {{ ref('int_events') }} as events on pieces.piece = events.event
    group by pieces.reference
),

-- Messages name a limit that is another field by its label.
limits as (
    select
        limits.variable_id,
        coalesce(lower_field.label, limits.minimum) as minimum,
        coalesce(upper_field.label, limits.maximum) as maximum,
        {{ magnitude('limits.minimum') }} as fixed_minimum,
        {{ magnitude('limits.maximum') }} as fixed_maximum
    from {{ ref('int_limits') }} as limits
    left join fields as lower_field on limits.minimum = lower_field.reference
    left join fields as upper_field on limits.maximum = upper_field.reference
),

-- A limit such as [admission_date] has its own value on each row.
row_limits as (
    select
        row_id,
        subject as field,
        max({{ magnitude('result') }}) filter (purpose = 'minimum') as minimum,
        max({{ magnitude('result') }}) filter (purpose = 'maximum') as maximum
    from {{ ref('int_logic') }}
    where purpose in ('minimum', 'maximum')
    group by row_id, subject
),

compared as (
    select
        cells.row_id,
        cells.form,
        cells.field,
        cells.value,
        limits.minimum,
        limits.maximum,
        cells.magnitude,
        coalesce(limits.fixed_minimum, row_limits.minimum) as lowest,
        coalesce(limits.fixed_maximum, row_limits.maximum) as highest,
        cells.data_type
    from {{ ref('int_read_cells') }} as cells
    inner join limits on cells.variable_id = limits.variable_id
    left join row_limits on cells.row_id = row_limits.row_id and cells.field = row_limits.field
)

select
    row_id,
    form,
    field,
    value,
    'out_of_range' as check_id,
    case
        when maximum is null then 'below_limit'
        when minimum is null then 'above_limit'
    end as message_id,
    minimum,
    maximum
from compared
-- Where only one side has a time of day, the days are compared.
where magnitude < if(data_type = 'date', floor(lowest / 86400) * 86400, lowest)
    or magnitude > highest + if(data_type = 'datetime' and highest % 86400 = 0, 86399, 0)
