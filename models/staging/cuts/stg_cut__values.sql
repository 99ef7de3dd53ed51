-- One row per distinct value of a variable in the cut.
select value_number, variable, value, label, standard
from {{ source('raw', 'cut_values') }}
