-- One row per issue that is a query or has a decision, with where it stands today.
with queries as (
    select
        queries.query_id,
        queries.issue_id,
        queries.round is null as was_sent_elsewhere,
        checks.can_be_confirmed is not false as can_be_confirmed
    from {{ ref('qry_queries') }} as queries
    left join {{ ref('stg_settings__checks') }} as checks on queries.check_id = checks.check_id
),

decisions as (
    select issue_id, step, decision, value from {{ ref('stg_history__decisions') }}
    where is_latest
),

known as (
    select issue_id from queries
    union
    select issue_id from decisions
),

resolutions as (
    select issue_id, max(step) as step, max(resolved_on) as resolved_on
    from {{ ref('stg_history__resolutions') }}
    group by issue_id
),

last_sendings as (
    select issue_id, step, sent_on, value, is_asking from {{ ref('qry_sendings') }}
    where not is_undone
    qualify row_number() over (partition by issue_id order by round desc) = 1
),

-- Text that is none of the choices closes nothing, and so takes back an earlier answer that did.
site_answers as (
    select * from {{ ref('qry_answers') }}
    where corrected is not null or other_answer is not null
    qualify row_number() over (partition by issue_id order by recency desc) = 1
),

conclusions as (
    select * from {{ ref('qry_answers') }}
    where cc_conclusion is not null or other_conclusion is not null
    qualify row_number() over (partition by issue_id order by recency desc) = 1
),

-- An answer holds for the value that it was given for, and only until the problem has gone away.
weighed as (
    select
        known.issue_id,
        queries.query_id,
        issues.issue_id is not null as is_failing,
        site_answers.corrected,
        conclusions.cc_conclusion,
        conclusions.recency >= coalesce(site_answers.recency, 0) as has_centre_last_word,
        resolutions.resolved_on,
        coalesce(last_sendings.step is not null or queries.was_sent_elsewhere, false) as was_sent,
        coalesce(not last_sendings.is_asking, false) as was_told_withdrawn,
        coalesce(resolutions.step, 0) > coalesce(last_sendings.step, 0) as was_resolved,
        conclusions.cc_conclusion = 1 and conclusions.step > coalesce(resolutions.step, 0) as was_unfixable,
        site_answers.corrected = 2
        and queries.can_be_confirmed
        and site_answers.step > coalesce(resolutions.step, 0)
        and (conclusions.cc_conclusion = 2 and has_centre_last_word) is not true as was_confirmed,
        decisions.decision,
        decisions.step as decision_step,
        decisions.decision = 'withdraw' and (decisions.step > coalesce(last_sendings.step, 0) or was_told_withdrawn)
            as was_withdrawn,
        {{ same_value('issues.value', 'decisions.value') }} as has_decided_value,
        {{ same_value('issues.value', 'conclusions.value') }} as has_concluded_value,
        {{ same_value('issues.value', 'site_answers.value') }} as has_confirmed_value,
        last_sendings.step is not null and {{ same_value('issues.value', 'last_sendings.value') }} as has_sent_value,
        case when was_unfixable then conclusions.received_on else site_answers.received_on end as answered_on,
        -- A check that was removed after "programming corrected" is not missing by accident.
        rechecked.has_check or (rechecked.issue_id is not null and conclusions.cc_conclusion = 3) as is_rechecked
    from known
    left join queries on known.issue_id = queries.issue_id
    left join {{ ref('qry_issues') }} as issues on known.issue_id = issues.issue_id
    left join decisions on known.issue_id = decisions.issue_id
    left join resolutions on known.issue_id = resolutions.issue_id
    left join last_sendings on known.issue_id = last_sendings.issue_id
    left join site_answers on known.issue_id = site_answers.issue_id
    left join conclusions on known.issue_id = conclusions.issue_id
    left join {{ ref('qry_rechecked') }} as rechecked on queries.issue_id = rechecked.issue_id
),

judged as (
    select
        *,
        case
            when was_withdrawn then 'changed_after_withdrawal'
            when was_told_withdrawn then 'withdrawal_taken_back'
            when was_resolved then 'problem_returned'
            when (was_unfixable or was_confirmed) and not has_sent_value then 'changed_after_closing'
        end as reopened_because,
        case
            when not is_failing then null
            when decision = 'withdraw' and has_decided_value then 'withdrawn'
            when was_unfixable and has_concluded_value then 'unfixable'
            when was_confirmed and has_confirmed_value then 'confirmed'
            when decision = 'hold' then 'held'
            when not was_sent then 'new'
            when reopened_because is not null then 'reopened'
            else 'repeated'
        end as status,
        case
            when status in ('new', 'reopened', 'repeated') then 'open'
            when is_failing then status
            when was_withdrawn then 'withdrawn'
            when is_rechecked then 'resolved'
            when was_unfixable then 'unfixable'
            when was_confirmed then 'confirmed'
            when was_resolved then 'resolved'
            else 'not_checked'
        end as outcome
    from weighed
)

select
    judged.query_id,
    judged.issue_id,
    judged.status,
    judged.outcome,
    case when judged.status = 'reopened' then judged.reopened_because end as reopened_because,
    judged.corrected,
    judged.cc_conclusion,
    judged.has_centre_last_word,
    case when judged.outcome in ('held', 'withdrawn') then steps.reason end as reason,
    judged.outcome = 'withdrawn' and judged.was_sent and not judged.was_told_withdrawn as must_tell_withdrawn,
    judged.outcome = 'resolved' and (not judged.was_resolved or judged.was_unfixable or judged.was_confirmed) is true
        as is_newly_resolved,
    case
        when is_newly_resolved then study.as_of
        when judged.outcome = 'resolved' then judged.resolved_on
        when judged.outcome in ('confirmed', 'unfixable') then judged.answered_on
        when judged.outcome = 'withdrawn' then cast(steps.done_at as date)
    end as closed_on
from judged
cross join {{ ref('stg_study') }} as study
left join {{ ref('stg_history__steps') }} as steps on judged.decision_step = steps.step
