-- One row per field that study.yml says something about. The export need not have it.
with listed as (
    select
        item as field,
        bool_or(setting = 'time_invariant') as is_time_invariant,
        bool_or(setting = 'identifier') as is_identifier,
        bool_or(setting = 'required_field') as is_required,
        bool_or(setting = 'visit_date') as is_visit_date,
        bool_or(setting = 'start') as is_start,
        bool_or(setting = 'exit') as is_exit,
        bool_or(setting = 'signal_ignored') as is_ignored_by_signals
    from {{ source('raw', 'settings') }}
    where setting in ('time_invariant', 'identifier', 'required_field', 'visit_date', 'start', 'exit', 'signal_ignored')
    group by item
),

largest_changes as (
    select field, amount as largest_change, is_share as is_change_a_share from {{ source('raw', 'largest_changes') }}
)

select field, listed.* exclude (field), largest_changes.* exclude (field)
from listed
full join largest_changes using (field)
