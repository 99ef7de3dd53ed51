-- One row per form, with what study.yml says of it and whether the export shows it.
with unshown as (
    select unnest(unshown_forms) as form from {{ source('raw', 'blind_spots') }}
)

select
    form,
    forms.label,
    forms.position,
    list_contains(settings.adverse_event_forms, form) as is_adverse_event,
    list_contains(settings.required_forms, form) as is_required,
    unshown.form is not null as is_unshown
from {{ source('raw', 'forms') }} as forms
full join unshown using (form)
cross join {{ source('raw', 'study_settings') }} as settings
