-- The cut that today's data is compared with: one row, or none.
select
    cut.name,
    cut.digest,
    cut.last_round,
    cut.source = study.source as is_same_kind_of_export,
    (select coalesce(list(issues.issue_id), []) from {{ source('raw', 'cut_open_issues') }} as issues) as open_issue_ids
from {{ source('raw', 'cut') }} as cut
cross join {{ source('raw', 'study') }} as study
