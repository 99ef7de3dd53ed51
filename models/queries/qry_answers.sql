-- One row per stored answer, with the issue that it is about and the value that it speaks of.
-- Once matched, an answer keeps both: passing its file again never confirms a value that came later.
with answers as (
    select * from {{ ref('stg_history__answers') }}
),

links as (
    select answer_id, linked_issue_id as issue_id, linked_round as round, linked_value as value from answers
    where is_linked
),

queries as (
    select * from {{ ref('stg_history__queries') }}
),

issues as (
    select * from {{ ref('qry_issues') }}
),

-- A sheet of a round that was taken back may have reached its site all the same.
sendings as (
    select issue_id, round, value, sent_on from {{ ref('qry_sendings') }}
    where is_asking
),

unlinked as (
    select * from answers
    where not is_linked
),

known_issues as (
    select issue_id, record_id, event, event_label, form, form_label, instance, message from issues
    union
    select issue_id, record_id, event, event_label, form, form_label, instance, earlier_message from issues
    union
    select issue_id, record_id, event, event_label, form, form_label, instance, message from queries
),

-- Lists from other tools have their own ids. A wording that fits two issues matches neither.
by_wording as (
    select unlinked.answer_id, any_value(known_issues.issue_id) as issue_id
    from unlinked
    inner join known_issues
        on unlinked.record_id = known_issues.record_id
        and coalesce(unlinked.form, '') in (coalesce(known_issues.form_label, ''), known_issues.form)
        and coalesce(unlinked.event, '') in (coalesce(known_issues.event_label, ''), known_issues.event)
        and unlinked.message in (
            known_issues.message, known_issues.message || ' (instance ' || known_issues.instance || ')'
        )
    group by unlinked.answer_id
    having count(distinct known_issues.issue_id) = 1
),

matched as (
    select
        unlinked.answer_id,
        unlinked.round,
        least(unlinked.date_query, unlinked.answered_on) as asked_by,
        coalesce(queries.issue_id, by_wording.issue_id) as issue_id
    from unlinked
    left join queries on unlinked.query_id = queries.query_id
    left join by_wording on unlinked.answer_id = by_wording.answer_id
),

-- The site saw the value of its workbook's round, else of the last round before it answered.
new_links as (
    select
        matched.answer_id,
        matched.issue_id,
        sendings.round,
        if(sendings.round is null, issues.value, sendings.value) as value
    from matched
    left join sendings on matched.issue_id = sendings.issue_id
    left join issues on matched.issue_id = issues.issue_id
    qualify
        row_number() over (
            partition by matched.answer_id
            order by
                sendings.round is distinct from matched.round,
                if(sendings.sent_on > matched.asked_by, sendings.round, -sendings.round)
        ) = 1
),

all_links as (
    select *, true as is_stored from links
    union all
    select *, false as is_stored from new_links
)

select
    answers.* exclude (
        answers.round, answers.is_linked, answers.linked_issue_id, answers.linked_round, answers.linked_value
    ),
    all_links.* exclude (all_links.answer_id),
    coalesce(answers.corrected, answers.cc_conclusion) is not null
    or coalesce(answers.other_answer, answers.other_conclusion, answers.site_note, answers.cc_note) is not null
        as is_answered,
    row_number() over (
        order by
            all_links.round nulls first, answers.step, answers.date_query nulls first, answers.file_name, answers.line
    ) as recency
from answers
inner join all_links on answers.answer_id = all_links.answer_id
