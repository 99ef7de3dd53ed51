-- One row per event and form that the set-up gives it or lets repeat in it.
with designations as (
    select distinct event, form, true as is_designated from {{ source('raw', 'designations') }}
),

repeats as (
    select distinct event, form, true as is_repeating from {{ source('raw', 'repeats') }}
    where form != ''
)

select event, form, designations.is_designated is true as is_designated, repeats.is_repeating is true as is_repeating
from designations
full join repeats using (event, form)
