-- One row per problem that a check found and study.yml asks for, with its place, wording and id.
{{ config(tags='replay_on_restore') }}

with found as (
    select * from {{ ref('check_results') }}
    where is_asked_for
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

-- A study's SQL check names its place itself.
placed as (
    select found.* exclude (found.record_id, found.event, found.instance), study_rows.* exclude (study_rows.row_id)
    from found
    inner join study_rows on found.row_id = study_rows.row_id
    union all by name
    select found.*, record_sites.site
    from found
    left join record_sites on found.record_id = record_sites.record_id
    where found.row_id is null
),

asked_for as (
    select placed.*
    from placed
    anti join {{ ref('int_tolerated_values') }} as tolerated
        on placed.check_id = tolerated.check_id and placed.field = tolerated.field and placed.value = tolerated.value
),

-- A renamed rule's issues keep the ids that its first name gave them.
rule_keys as (
    select check_id, 'rule:' || arg_max(rule_key, step) as check_key
    from {{ ref('stg_history__rules') }}
    group by check_id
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
        fields.is_guessed,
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
    left join {{ ref('stg_forms') }} as forms on asked_for.form = forms.form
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
    where labelled.is_guessed is not true
    -- Duplicate rows do not repeat each other's queries.
    qualify
        labelled.row_id is null or labelled.record_id is null
        or labelled.row_id = arg_min(labelled.row_id, labelled.occurrence) over (
            partition by
                labelled.record_id, labelled.event, labelled.form, labelled.row_name,
                labelled.field, labelled.check_id, labelled.value
        )
),

-- One pass over each wording, so that braces in a label stay text. The earlier wording had the bare label.
worded as (
    select
        *,
        list_transform([[wording, label], [earlier_wording, own_label]], lambda pair: array_to_string(
            list_transform(regexp_extract_all(pair[1], '\{\w+\}|[^{]+|\{'), lambda piece: case piece
                when '{label}' then coalesce(pair[2], form_label, '')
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
