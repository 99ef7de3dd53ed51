-- One row per thing that a site or the coordinating centre has said about a query.
with answers as (
    select * from {{ ref('qry_answers') }}
),

said as (
    select
        *,
        'site' as party,
        ['No', 'Yes', 'Value confirmed correct'][corrected + 1] as choice,
        other_answer as other_text,
        site_note as note,
        coalesce(answered_on, received_on) as said_on,
        site_signature as signature
    from answers
    union all
    select
        *,
        'centre' as party,
        ['Permanently unfixable', 'Not closed', 'Programming corrected'][cc_conclusion] as choice,
        other_conclusion as other_text,
        cc_note as note,
        coalesce(concluded_on, received_on) as said_on,
        cc_signature as signature
    from answers
),

worded as (
    select
        *,
        nullif(concat_ws('. ', other_text, note), '') as comment,
        concat_ws('. ', choice, other_text, note) as remark,
        lag(remark) over (partition by party, coalesce(issue_id, answer_id), round order by recency) as remark_before
    from said
    where coalesce(choice, other_text, note) is not null
)

select
    answer_id,
    party,
    issue_id,
    query_id,
    record_id,
    round,
    step,
    said_on,
    signature,
    file_name,
    line,
    choice,
    comment,
    remark,
    other_text is not null as is_unclear,
    recency
from worded
-- A row that the centre adds its conclusion to still holds the site's answer, which is not said anew by that.
where remark is distinct from remark_before
