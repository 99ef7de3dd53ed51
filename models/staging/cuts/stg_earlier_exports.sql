-- One row per export that an earlier run did not doubt, or that a round accepted.
select earlier.* exclude (earlier.source), earlier.source = study.source as is_same_kind_of_export
from {{ source('raw', 'earlier_exports') }} as earlier
cross join {{ source('raw', 'study') }} as study
