-- One row per check: what the seed `checks` says of it, and how study.yml narrows or words it.
with checks as (
    select * from {{ ref('checks') }}
    where message_id is null
),

stated as (
    select * from {{ source('raw', 'checks') }}
)

select
    checks.check_id,
    stated.is_on is true as is_on,
    stated.forms,
    stated.fields,
    stated.message as stated_wording,
    checks.is_about,
    string_split(checks.reads, ' ') as reads,
    string_split(checks.withholds_on_cell, ' ') as withholds_on_cell,
    string_split(checks.withholds_readers, ' ') as withholds_readers,
    string_split(checks.delays_readers, ' ') as delays_readers,
    checks.can_be_confirmed is not false as can_be_confirmed,
    checks.needs,
    checks.is_mended_at,
    checks.if_visit_is_removed
from checks
left join stated on checks.check_id = stated.check_id
