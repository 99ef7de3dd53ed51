-- One row per kind of signal, with the thresholds that study.yml gives it.
select signal, is_on, amber, red, min_data
from {{ source('raw', 'signals') }}
