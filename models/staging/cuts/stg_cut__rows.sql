-- One row per row of the cut.
select row_number, record_id, id_at_site, site, event, standard_event, repeating_form, instance, is_instance_counted
from {{ source('raw', 'cut_rows') }}
