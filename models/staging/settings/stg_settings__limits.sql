-- One row per field and origin of its limits: study.yml, the range table or the dictionary.
select field, origin, minimum, maximum
from {{ source('raw', 'limits') }}
