-- One row per finding that waits for the query on a cell that it reads, and that query's check.
-- Such a cell may be right as it is, so the finding is raised once that query is closed without a change.
with grounds as (
    select * from {{ ref('finding_grounds') }}
    where not is_own
),

row_forms as (
    select * from {{ ref('int_row_forms') }}
),

stored_queries as (
    select * from {{ source('history', 'queries') }}
),

withheld as (
    select row_id, form, field, check_id from {{ ref('withheld_as_unknown') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_as_consequence') }}
),

found as (
    {% for check in ['hidden_value', 'missing_value'] %}
    select row_id, form, field, check_id from {{ ref('chk_' ~ check) }}
    union all
    {% endfor %}
    select row_id, form, null as field, check_id from {{ ref('chk_missing_form') }}
),

-- A fault that the study does not query explains nothing to the site.
queried as (
    select found.*, row_forms.record_id, row_forms.event
    from found
    inner join row_forms on found.row_id = row_forms.row_id and row_forms.form = ''
    inner join {{ source('raw', 'checks') }} as settings on found.check_id = settings.check_id
    anti join withheld
        on found.row_id = withheld.row_id and found.form = withheld.form
        and found.field is not distinct from withheld.field and found.check_id = withheld.check_id
    where settings.is_on
        and (settings.forms is null or found.form in settings.forms)
        and (settings.fields is null or found.field in settings.fields)
),

-- Answered with "value confirmed correct" or "permanently unfixable".
closed_queries as (
    select stored_queries.*
    from {{ source('history', 'answers') }} as answers
    left join {{ source('history', 'answer_links') }} as links on answers.answer_id = links.answer_id
    left join stored_queries as by_id on answers.query_id = by_id.query_id
    inner join stored_queries on stored_queries.issue_id = coalesce(links.issue_id, by_id.issue_id)
    where answers.corrected = 2 or answers.cc_conclusion = 1
),

withdrawn as (
    select record_id, field, check_id from {{ source('history', 'decisions') }}
    qualify row_number() over (partition by issue_id order by step desc) = 1 and decision = 'withdraw'
),

-- A form that is missing stands for each of its required fields.
open_cells as (
    select queried.row_id, coalesce(queried.field, fields.field) as field, queried.check_id
    from queried
    left join {{ ref('int_fields') }} as fields
        on if(queried.field is null, queried.form, null) = fields.form and fields.is_required
    anti join closed_queries
        on queried.record_id = closed_queries.record_id and queried.event = coalesce(closed_queries.event, '')
        and queried.field is not distinct from closed_queries.field and queried.check_id = closed_queries.check_id
    anti join withdrawn
        on queried.record_id = withdrawn.record_id
        and queried.field is not distinct from withdrawn.field and queried.check_id = withdrawn.check_id
),

readings as (
    select grounds.*, open_cells.check_id as cause
    from grounds
    inner join open_cells on grounds.cell_row_id = open_cells.row_id and grounds.cell_field = open_cells.field
),

shown_by_a_hidden_value as (
    select * from readings
    where check_id = 'missing_value' and cause = 'hidden_value'
),

-- A blank that waits itself is no cause, so that two findings never wait for each other.
reading_a_blank as (
    select readings.*
    from readings
    anti join shown_by_a_hidden_value as waiting
        on readings.cell_row_id = waiting.row_id and readings.cell_field = waiting.field
    where readings.check_id in ('hidden_value', 'stale_calculation')
        and readings.cause in ('missing_value', 'missing_form')
),

waits as (
    select * from shown_by_a_hidden_value
    union all
    select * from reading_a_blank
)

-- What a site has been asked already stays on its sheet.
select distinct waits.row_id, waits.form, waits.field, waits.check_id, waits.cause
from waits
inner join row_forms on waits.row_id = row_forms.row_id and row_forms.form = ''
anti join stored_queries
    on row_forms.record_id = stored_queries.record_id and row_forms.event = coalesce(stored_queries.event, '')
    and row_forms.instance is not distinct from stored_queries.instance
    and waits.field is not distinct from stored_queries.field and waits.check_id = stored_queries.check_id
