-- One row per finding that waits for the query on a cell that it reads, and that query's check.
-- Such a cell may be right as it is, so the finding is raised once that query is closed without a change.
with rests_on as (
    select * from {{ ref('finding_cells') }}
    where not is_own
),

row_forms as (
    select * from {{ ref('int_row_forms') }}
),

stored_queries as (
    select * from {{ ref('stg_history__queries') }}
),

withheld as (
    select row_id, form, field, check_id from {{ ref('withheld_as_unknown') }}
    union all
    select row_id, form, field, check_id from {{ ref('withheld_as_consequence') }}
),

-- A fault that the study does not query explains nothing to the site.
queried as (
    select found.* exclude (found.record_id, found.event), row_forms.record_id, row_forms.event, checks.delays_readers
    from {{ ref('check_results') }} as found
    inner join {{ ref('stg_settings__checks') }} as checks on found.check_id = checks.check_id
    inner join row_forms on found.row_id = row_forms.row_id and row_forms.form = ''
    anti join withheld
        on found.row_id = withheld.row_id and found.form = withheld.form
        and found.field is not distinct from withheld.field and found.check_id = withheld.check_id
    where found.is_asked_for and checks.delays_readers is not null
),

-- Answered with "value confirmed correct" or "permanently unfixable".
closed_queries as (
    select stored_queries.*
    from {{ ref('stg_history__answers') }} as answers
    left join stored_queries as by_id on answers.query_id = by_id.query_id
    inner join stored_queries on stored_queries.issue_id = coalesce(answers.linked_issue_id, by_id.issue_id)
    where answers.corrected = 2 or answers.cc_conclusion = 1
),

withdrawn as (
    select record_id, field, check_id from {{ ref('stg_history__decisions') }}
    where is_latest and decision = 'withdraw'
),

-- A form that is missing stands for each of its required fields.
open_cells as (
    select
        queried.row_id,
        coalesce(queried.field, fields.field) as field,
        queried.check_id,
        queried.is_about,
        queried.delays_readers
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

readers as (
    select rests_on.*, open_cells.check_id as cause, coalesce(open_cells.is_about = 'blank', false) as reads_a_blank
    from rests_on
    inner join open_cells on rests_on.cell_row_id = open_cells.row_id and rests_on.cell_field = open_cells.field
    where split_part(rests_on.check_id, ':', 1) in open_cells.delays_readers
),

-- A blank that waits itself is no cause, so that two findings never wait for each other.
waits as (
    select readers.*
    from readers
    anti join readers as waiting
        on readers.cell_row_id = waiting.row_id and readers.cell_field = waiting.field
        and readers.reads_a_blank and not waiting.reads_a_blank
)

-- What a site has been asked already stays on its sheet.
select distinct waits.row_id, waits.form, waits.field, waits.check_id, waits.cause
from waits
inner join row_forms on waits.row_id = row_forms.row_id and row_forms.form = ''
anti join stored_queries
    on row_forms.record_id = stored_queries.record_id and row_forms.event = coalesce(stored_queries.event, '')
    and row_forms.instance is not distinct from stored_queries.instance
    and waits.field is not distinct from stored_queries.field and waits.check_id = stored_queries.check_id
