-- One row per form that belongs to a row. An expected visit that the export lacks has a stand-in with a negative id.
with event_forms as (
    select * from {{ ref('int_event_forms') }}
),

forms_with_data as (
    select * from {{ ref('int_forms_with_data') }}
),

absent_rows as (
    select
        cast(-row_number() over (order by patient_id, event) as integer) as row_id,
        patient_id,
        record_id,
        site,
        event
    from {{ ref('int_schedule') }}
    where is_expected and not has_main_row
),

all_rows as (
    select row_id, patient_id, record_id, site, event, repeat_instrument, instance from {{ ref('int_rows') }}
    union all by name
    select * from absent_rows
),

belonging as (
    select all_rows.row_id, event_forms.form
    from all_rows
    inner join event_forms on all_rows.event = event_forms.event
    where all_rows.repeat_instrument is null and not event_forms.is_repeating
    union
    select row_id, unnest(['', repeat_instrument]) as form from all_rows
    where repeat_instrument is not null
    -- Data is never dropped, also where the set-up says that the form should not be.
    union
    select row_id, form from forms_with_data
)

select
    all_rows.*,
    belonging.form,
    forms_with_data.form is not null as holds_data,
    coalesce(forms_with_data.is_started, belonging.form = '' and all_rows.row_id > 0) as is_started
from belonging
inner join all_rows on belonging.row_id = all_rows.row_id
left join forms_with_data on belonging.row_id = forms_with_data.row_id and belonging.form = forms_with_data.form
