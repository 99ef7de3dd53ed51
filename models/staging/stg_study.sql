-- One row: the day of the run, the settings that hold for the whole study, and what its export is like.
select
    study.name,
    study.source,
    study.as_of,
    study.load_id,
    study.step,
    study.date_order,
    study.requires_all,
    study.includes_absent_forms,
    settings.exit_fields,
    settings.start_field is not null as has_start,
    settings.visit_numbers,
    settings.sql_checks,
    list_concat(blind_spots.unshown_fields, blind_spots.guessed_fields) as unknown_fields,
    study.source = 'redcap' as has_forms,
    study.source = 'redcap' as defines_events,
    table_shape.has_undeclared_rows is true as has_undeclared_rows,
    table_shape.site_may_be_key is true as site_may_be_key,
    table_shape.has_assumed_visit_date is true as has_assumed_visit_date
from {{ source('raw', 'study') }} as study
cross join {{ source('raw', 'study_settings') }} as settings
left join {{ source('raw', 'table_shape') }} as table_shape on true
left join {{ source('raw', 'blind_spots') }} as blind_spots on true
