-- One row per distinct answer ever given, with the issue, round and value that an earlier command matched it to.
select
    answers.*,
    links.answer_id is not null as is_linked,
    links.issue_id as linked_issue_id,
    links.round as linked_round,
    links.value as linked_value
from {{ source('history', 'answers') }} as answers
left join {{ source('history', 'answer_links') }} as links on answers.answer_id = links.answer_id
