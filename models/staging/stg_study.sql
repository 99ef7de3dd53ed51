-- One row: the day of the run, the settings that hold for the whole study, and what its export is like.
with settings as (
    select
        coalesce(list(item) filter (setting = 'exit'), []) as exit_fields,
        count(*) filter (setting = 'start') > 0 as has_start,
        coalesce(list(item) filter (setting = 'visit_number'), []) as visit_numbers,
        coalesce(list(item) filter (setting = 'sql_check'), []) as sql_checks,
        coalesce(list(item) filter (setting in ('unshown_field', 'guessed_field')), []) as unknown_fields,
        coalesce(list(item) filter (setting = 'table_shape'), []) as table_shape
    from {{ source('raw', 'settings') }}
)

select
    study.name,
    study.source,
    study.as_of,
    study.load_id,
    study.step,
    study.date_order,
    study.requires_all,
    study.includes_absent_forms,
    settings.* exclude (settings.table_shape),
    study.source = 'redcap' as has_forms,
    study.source = 'redcap' as defines_events,
    list_has(settings.table_shape, 'repeated_rows') as has_undeclared_rows,
    list_has(settings.table_shape, 'site_may_be_key') as site_may_be_key,
    list_has(settings.table_shape, 'assumed_visit_date') as has_assumed_visit_date
from {{ source('raw', 'study') }} as study
cross join settings
