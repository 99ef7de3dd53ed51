-- One row per problem that a check found and study.yml asks for, with its place, wording and id.
{{ config(tags='replay_on_restore') }}

{% set checks = listed_by_load('checks') %}

with found_on_rows as (
    {% for check in checks %}
    select * from {{ ref('chk_' ~ check) }}
    {{ 'union all by name' if not loop.last }}
    {% endfor %}
),

study_rows as (
    select
        row_forms.row_id,
        row_forms.record_id,
        row_forms.site,
        row_forms.event,
        row_forms.instance,
        exported.row_key,
        exported.row_label
    from {{ ref('int_row_forms') }} as row_forms
    left join {{ ref('int_rows') }} as exported on row_forms.row_id = exported.row_id
    where row_forms.form = ''
),

record_sites as (
    select record_id, min(site) as site from study_rows
    group by record_id
),

placed as (
    select found_on_rows.*, study_rows.* exclude (study_rows.row_id)
    from found_on_rows
    inner join study_rows on found_on_rows.row_id = study_rows.row_id
    union all by name
    select study_sql.*, record_sites.site
    from {{ ref('chk_study_sql') }} as study_sql
    left join record_sites on study_sql.record_id = record_sites.record_id
),

asked_for as (
    select
        placed.*,
        coalesce(settings.message, messages.template) as template,
        messages.earlier_template
    from placed
    inner join {{ source('raw', 'checks') }} as settings on split_part(placed.check_id, ':', 1) = settings.check_id
    inner join {{ ref('messages') }} as messages on coalesce(placed.message_id, placed.check_id) = messages.message_id
    anti join {{ ref('int_excused_values') }} as excused
        on placed.check_id = excused.check_id and placed.field = excused.field and placed.value = excused.value
    where settings.is_on
        and (settings.forms is null or placed.form in settings.forms)
        and (settings.fields is null or placed.field in settings.fields)
),

-- A renamed rule's issues keep the ids that its first name gave them.
rule_keys as (
    select 'rule:' || rule_id as check_id, 'rule:' || arg_max(rule_key, step) as check_key
    from {{ source('history', 'rules') }}
    group by rule_id
),

labelled as (
    select
        asked_for.*,
        nullif(concat_ws(', ', events.label, asked_for.row_label), '') as event_label,
        -- The instance of a study table's row shifts when its visit gains a row, and its key does not.
        nullif(coalesce(asked_for.row_key, cast(asked_for.instance as varchar)), '') as row_name,
        coalesce(forms.label, fields.section) as form_label,
        fields.label,
        fields.own_label,
        coalesce(rule_keys.check_key, asked_for.check_id) as check_key,
        fields.reveals_identifier and asked_for.check_id != 'missing_key' as is_identifier,
        events.position as event_position,
        forms.position as form_position,
        fields.position as field_position,
        -- Duplicate rows can share all that an id is made of.
        row_number() over (
            partition by
                asked_for.record_id, asked_for.event, asked_for.form, row_name,
                asked_for.field, asked_for.check_id
            order by asked_for.value, asked_for.detail, asked_for.row_id
        ) as occurrence
    from asked_for
    left join rule_keys on asked_for.check_id = rule_keys.check_id
    left join {{ ref('int_events') }} as events on asked_for.event = events.event
    left join {{ source('raw', 'forms') }} as forms on asked_for.form = forms.form
    left join {{ ref('int_fields') }} as fields on asked_for.field = fields.field
),

withheld as (
    select row_id, form, field, check_id from {{ ref('withheld_as_unknown') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_until_answered') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_as_consequence') }}
),

-- Findings are numbered before any is withheld, so that the others keep their ids.
raised as (
    select labelled.*
    from labelled
    anti join withheld
        on labelled.row_id = withheld.row_id and labelled.form = withheld.form
        and labelled.field is not distinct from withheld.field and labelled.check_id = withheld.check_id
    anti join {{ source('raw', 'settings') }} as guesses
        on labelled.field = guesses.item and guesses.setting = 'guessed_field'
    -- Duplicate rows do not repeat each other's queries.
    qualify
        labelled.row_id is null or labelled.record_id is null
        or labelled.row_id = arg_min(labelled.row_id, labelled.occurrence) over (
            partition by
                labelled.record_id, labelled.event, labelled.form, labelled.row_name,
                labelled.field, labelled.check_id, labelled.value
        )
),

-- One pass over each template, so that braces in a label stay text. The earlier wording had the bare label.
worded as (
    select
        *,
        list_transform([[template, label], [earlier_template, own_label]], lambda wording: array_to_string(
            list_transform(regexp_extract_all(wording[1], '\{\w+\}|[^{]+|\{'), lambda piece: case piece
                when '{label}' then coalesce(wording[2], form_label, '')
                when '{form}' then coalesce(form_label, 'This visit')
                when '{event}' then coalesce(event_label, '')
                when '{min}' then coalesce(minimum, '')
                when '{max}' then coalesce(maximum, '')
                when '{detail}' then coalesce(detail, '')
                else piece
            end), ''
        )) as wordings
    from raised
)

select
    left(md5(to_json([
        record_id, event, form, row_name, field, check_key, cast(occurrence as varchar)
    ])), 20) as issue_id,
    record_id,
    site,
    nullif(event, '') as event,
    event_label,
    nullif(form, '') as form,
    form_label,
    instance,
    field,
    value,
    coalesce(masked_value, if(is_identifier and value is not null, '(masked)', value)) as masked_value,
    check_id,
    coalesce(row_id > 0, true) as has_row,
    wordings[1] as message,
    wordings[2] as earlier_message,
    row_number() over (
        order by
            try_cast(record_id as double), record_id, event_position, form_position nulls first, instance nulls first,
            field_position, check_id, occurrence
    ) as position
from worded
