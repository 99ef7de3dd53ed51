-- One row per line of the sheets that a round would send now: the open issues, and the withdrawals not yet told.
{{ config(materialized='portable_view') }}

with states as (
    select * from {{ ref('qry_states') }}
),

queries as (
    select * from {{ ref('qry_queries') }}
),

issues as (
    select * from {{ ref('qry_issues') }}
),

asked as (
    select issues.*, coalesce(states.status, 'new') as status
    from issues
    left join states on issues.issue_id = states.issue_id
    where coalesce(states.status, 'new') in ('new', 'repeated', 'reopened')
),

-- The site to tell is the one that was asked last, wherever the patient is now.
last_asked as (
    select issue_id, site, value, masked_value from {{ ref('qry_sendings') }}
    where not is_undone
    qualify row_number() over (partition by issue_id order by round desc) = 1
),

told as (
    select
        queries.* exclude (queries.query_id, queries.site, queries.round, queries.first_sent_on, queries.is_stored),
        coalesce(last_asked.site, queries.site) as site,
        last_asked.value,
        last_asked.masked_value,
        'withdrawn' as status
    from queries
    inner join states on queries.issue_id = states.issue_id
    left join last_asked on queries.issue_id = last_asked.issue_id
    where states.must_tell_withdrawn
),

listed as (
    select * from asked
    union all by name
    select * from told
),

thread_lines as (
    select
        issue_id,
        said_on,
        step,
        recency,
        party = 'centre' as is_centre,
        case when party = 'site' then 'Site: ' else 'Centre: ' end || remark as words
    from {{ ref('qry_remarks') }}
    union all by name
    select issue_id, sent_on as said_on, step, coalesce(status_note, 'Reopened') as words
    from {{ ref('qry_sendings') }}
    where status in ('reopened', 'withdrawn') and not is_undone
),

threads as (
    select issue_id, string_agg(said_on || ' ' || words, chr(10) order by said_on, step, recency, is_centre) as thread
    from thread_lines
    group by issue_id
)

select
    listed.*,
    queries.query_id,
    case
        when listed.status = 'withdrawn' then 'Withdrawn, no answer is needed' || coalesce(': ' || states.reason, '')
        when listed.status = 'new' then 'New'
        when states.reopened_because = 'changed_after_withdrawal'
            then 'Reopened: it had been taken back, but the data changed'
        when states.reopened_because = 'withdrawal_taken_back'
            then 'Reopened: the coordinating centre needs an answer after all'
        when states.reopened_because = 'problem_returned' then 'Reopened: it had been resolved, but the problem is back'
        when listed.status = 'reopened' then 'Reopened: it had been closed, but the data changed'
        when states.has_centre_last_word and states.cc_conclusion = 2
            then 'Repeated: the coordinating centre has not closed it'
        when states.has_centre_last_word and states.cc_conclusion = 3
            then 'Repeated: Programming corrected, but the check still finds it'
        when states.corrected = 1 and listed.check_id = 'manual'
            then 'Repeated: answered as corrected, but the value is the same'
        when states.corrected = 1 then 'Repeated: answered as corrected, but it still fails'
        when states.corrected = 2 and not checks.can_be_confirmed
            then 'Repeated: a missing value cannot be confirmed'
        when states.corrected = 0 then 'Repeated: not corrected; awaits the coordinating centre'
        else 'Repeated: first sent ' || queries.first_sent_on
    end as status_note,
    threads.thread
from listed
left join states on listed.issue_id = states.issue_id
left join queries on listed.issue_id = queries.issue_id
left join {{ ref('stg_settings__checks') }} as checks on listed.check_id = checks.check_id
left join threads on listed.issue_id = threads.issue_id
