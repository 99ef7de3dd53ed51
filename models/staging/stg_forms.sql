-- One row per form, with what study.yml says of it and whether the export shows it.
with settings as (
    select
        item as form,
        bool_or(setting = 'adverse_event_form') as is_adverse_event,
        bool_or(setting = 'required_form') as is_required,
        bool_or(setting = 'unshown_form') as is_unshown
    from {{ source('raw', 'settings') }}
    where setting in ('adverse_event_form', 'required_form', 'unshown_form')
    group by item
)

select
    form,
    forms.label,
    forms.position,
    settings.is_adverse_event is true as is_adverse_event,
    settings.is_required is true as is_required,
    settings.is_unshown is true as is_unshown
from {{ source('raw', 'forms') }} as forms
full join settings using (form)
