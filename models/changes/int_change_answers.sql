-- One row per change that answers a query.
with changes as (
    select * from {{ ref('int_changes') }}
),

first_rounds as (
    select query_id, min(round) as round from {{ ref('stg_history__sendings') }}
    group by query_id
),

-- A query that was closed before the cut asks for nothing. One raised after it may be the result of a change, and is
-- answered only once its problem is gone.
queries as (
    select
        queries.*,
        coalesce(checks.is_mended_at, 'inputs') as is_mended_at,
        checks.if_visit_is_removed,
        queries.issue_id not in (select findings.issue_id from {{ ref('findings') }} as findings) as is_mended
    from {{ ref('qry_queries') }} as queries
    cross join {{ ref('stg_cut') }} as cut
    left join first_rounds on queries.query_id = first_rounds.query_id
    left join {{ ref('stg_settings__checks') }} as checks on queries.check_id = checks.check_id
    where queries.issue_id in (select unnest(each.open_issue_ids) from {{ ref('stg_cut') }} as each)
        or (first_rounds.round > cut.last_round and is_mended)
),

-- The fields that a rule or a field's logic reads. A site may mend any of them.
logic_inputs as (
    select distinct
        if(uses.purpose = 'rule', 'rule:' || uses.subject, uses.subject) as subject,
        inputs.name
    from {{ ref('stg_logic__uses') }} as uses
    inner join {{ ref('stg_logic__expressions') }} as expressions on uses.expression_id = expressions.expression_id
    inner join {{ ref('stg_logic__inputs') }} as inputs on list_has(expressions.input_ids, inputs.input_id)
    where exists (select 1 from changes)
),

asked_about as (
    select queries.query_id, list(logic_inputs.name) as names
    from queries
    inner join logic_inputs on logic_inputs.subject in (queries.field, queries.check_id)
    where queries.is_mended and queries.is_mended_at != 'cell'
    group by queries.query_id
),

candidates as (
    select
        changes.position,
        queries.query_id,
        queries.first_sent_on,
        coalesce(queries.event, '') in (coalesce(changes.event, ''), changes.old_event) as is_same_visit,
        queries.instance is null or queries.instance = coalesce(changes.old_instance, changes.instance)
            as is_same_instance,
        case
            when changes.field = queries.field and is_same_visit and is_same_instance then 1
            -- Values that disagree between visits can be mended at any of them.
            when changes.field = queries.field and queries.is_mended_at = 'any_visit' then 2
            when list_has(asked_about.names, changes.name) and is_same_visit and is_same_instance then 3
            when changes.field is not null then null
            -- No query asks for a patient to be deleted, and few for a visit. Such a loss must not pass for an answer.
            when changes.kind = 'record_removed' then null
            when changes.kind = 'visit_removed' and changes.instance is null
                and queries.if_visit_is_removed is null
                then null
            when changes.kind in ('visit_added', 'visit_removed') and is_same_visit
                and (changes.instance is null or is_same_instance) then 4
            when is_same_visit and (is_same_instance or queries.is_mended_at = 'any_instance')
                and (queries.form = changes.form or queries.form is null)
                then 4
        end as distance
    from changes
    inner join queries on changes.record_id = queries.record_id
    left join asked_about on queries.query_id = asked_about.query_id
)

select position, query_id
from candidates
where distance is not null
qualify row_number() over (partition by position order by distance asc, first_sent_on desc, query_id asc) = 1
