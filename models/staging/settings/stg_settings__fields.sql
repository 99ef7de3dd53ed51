-- One row per field that study.yml says something about. The export need not have it.
with settings as (
    select * from {{ source('raw', 'study_settings') }}
),

named as (
    select
        unnest(list_distinct(flatten([
            time_invariant, identifiers, required_fields, visit_dates, [start_field], exit_fields, ignored_by_signals
        ]))) as field
    from settings
),

listed as (
    select
        named.field,
        list_contains(settings.time_invariant, named.field) as is_time_invariant,
        list_contains(settings.identifiers, named.field) as is_identifier,
        list_contains(settings.required_fields, named.field) as is_required,
        list_contains(settings.visit_dates, named.field) as is_visit_date,
        coalesce(named.field = settings.start_field, false) as is_start,
        list_contains(settings.exit_fields, named.field) as is_exit,
        list_contains(settings.ignored_by_signals, named.field) as is_ignored_by_signals
    from named
    cross join settings
),

largest_changes as (
    select field, amount as largest_change, is_share as is_change_a_share from {{ source('raw', 'largest_changes') }}
)

select field, listed.* exclude (field), largest_changes.* exclude (field)
from listed
full join largest_changes using (field)
