-- One row per missing-data code of the whole study.
select code, label, rowid as position
from {{ source('raw', 'missing_codes') }}
