-- One row per field and origin of its limits: study.yml, the range table or the dictionary.
with limits as (
    select * from {{ source('raw', 'limits') }}
),

meanings as (
    select
        field,
        max(meant) filter (side = 'minimum') as minimum,
        max(meant) filter (side = 'maximum') as maximum
    from {{ ref('stg_redcap__doubtful_limits') }}
    group by field
)

select
    limits.field,
    limits.origin,
    coalesce(meanings.minimum, limits.minimum) as minimum,
    coalesce(meanings.maximum, limits.maximum) as maximum
from limits
left join meanings on limits.field = meanings.field and limits.origin = 'dictionary'
