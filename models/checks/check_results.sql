-- One row per problem that any check found, with its wording and whether study.yml asks for it.
with found as (
    {% for check in listed_by_load('checks') %}
    select * from {{ ref('chk_' ~ check) }}
    union all by name
    {% endfor %}
    select * from {{ ref('chk_study_sql') }}
),

checks as (
    select * from {{ ref('stg_settings__checks') }}
),

wordings as (
    select * from {{ ref('checks') }}
)

select
    found.*,
    checks.check_id as check_name,
    {{ is_asked_for('checks', 'found') }} as is_asked_for,
    coalesce(wordings.is_about, checks.is_about) as is_about,
    -- A finding without a wording would reach nobody, so it stops the build.
    if(
        wordings.wording is null,
        error(
            'seeds/checks.csv has no wording for the check '
            || concat_ws(', message_id ', split_part(found.check_id, ':', 1), found.message_id) || '.'
        ),
        coalesce(checks.stated_wording, wordings.wording)
    ) as wording,
    wordings.earlier_wording
from found
left join checks on split_part(found.check_id, ':', 1) = checks.check_id
left join wordings on checks.check_id = wordings.check_id and found.message_id is not distinct from wordings.message_id
