-- One row per variable that has limits. Each side comes from the weightiest origin that states it.
with variables as (
    select variable_id, field from {{ ref('int_variables') }}
),

stated as (
    select
        variables.variable_id,
        limits.minimum,
        limits.maximum,
        list_position(['study.yml', 'range table', 'dictionary'], limits.origin) as priority
    from {{ ref('stg_settings__limits') }} as limits
    inner join variables on limits.field = variables.field
),

published as (
    select
        variable_id,
        cast(minimum as varchar) as minimum,
        cast(maximum as varchar) as maximum,
        4 as priority
    from {{ ref('int_assumed_limits') }}
),

all_limits as (
    select * from stated
    union all
    select * from published
),

chosen as (
    select
        variable_id,
        arg_min(minimum, priority) as minimum,
        arg_min(maximum, priority) as maximum
    from all_limits
    group by variable_id
)

-- An empty limit is one that study.yml has lifted. Messages say 10 for 10.0, as the R workflow does.
select
    variable_id,
    nullif(regexp_replace(minimum, '^(-?\d+)\.0*$|^(-?\d*\.\d*[1-9])0+$', '\1\2'), '') as minimum,
    nullif(regexp_replace(maximum, '^(-?\d+)\.0*$|^(-?\d*\.\d*[1-9])0+$', '\1\2'), '') as maximum
from chosen
