-- The rows of this run's answer files that close nothing.
with given as (
    select
        given.file_name,
        given.line,
        given.corrected,
        answers.answer_id,
        answers.is_answered,
        answers.issue_id
    from {{ ref('stg_answer_rows') }} as given
    inner join {{ ref('qry_answers') }} as answers on given.answer_id = answers.answer_id
),

-- A sheet that stays where it was sent is read by every run, so only the last word on a query is reported.
last_words as (
    select * from {{ ref('qry_remarks') }}
    qualify row_number() over (partition by party, coalesce(issue_id, answer_id) order by recency desc) = 1
)

select
    'answer_not_matched' as kind,
    file_name as subject,
    'The answer on line ' || line || ' matches no query and no issue of this run, or fits several. '
    || 'It is stored, and counts if its issue appears.' as message
from given
where issue_id is null and is_answered
union all
select
    'answer_not_matched' as kind,
    file_name as subject,
    count(*) || ' unanswered queries in this file match no query and no issue of this run.' as message
from given
where issue_id is null and not is_answered
group by file_name
union all
select
    'answer_not_accepted' as kind,
    given.file_name as subject,
    'Line ' || given.line || ' confirms a missing value. '
    || 'Only the coordinating centre''s conclusion closes that.' as message
from given
inner join {{ ref('qry_issues') }} as issues on given.issue_id = issues.issue_id
inner join {{ ref('stg_settings__checks') }} as checks on issues.check_id = checks.check_id
left join {{ ref('qry_states') }} as states on given.issue_id = states.issue_id
where given.corrected = 2 and not checks.can_be_confirmed and states.status is distinct from 'unfixable'
    and given.issue_id in (
        select last_words.issue_id from last_words
        where last_words.choice = 'Value confirmed correct'
    )
union all
select
    'answer_not_understood' as kind,
    given.file_name as subject,
    'Line ' || given.line || ' has an answer under '''
    || if(last_words.party = 'site', 'corrected', 'cc_conclusion')
    || ''' that is not one of its choices. It is kept as a comment, and closes nothing.' as message
from given
inner join last_words on given.answer_id = last_words.answer_id
left join {{ ref('qry_states') }} as states on given.issue_id = states.issue_id
where last_words.is_unclear and coalesce(states.outcome, 'open') in ('open', 'held')
