-- One row per site and message among the open issues. One message on many of a site's patients is systematic.
{{ config(tags='replay_counts') }}

with problems as (
    select
        site,
        form,
        form_label,
        field,
        check_id,
        message,
        count(*) as n_open_issues,
        count(distinct record_id) as n_patients
    from {{ ref('issues') }}
    where status in ('new', 'repeated', 'reopened')
    group by all
),

-- A patient who moved counts at both sites, as the issues do.
sites as (
    select
        site,
        count(distinct record_id) as n_patients
    from {{ ref('int_rows') }}
    group by site
)

select
    problems.*,
    sites.n_patients as n_site_patients,
    100 * problems.n_patients / nullif(sites.n_patients, 0) as pct_site_patients,
    coalesce(problems.n_patients >= 3 and pct_site_patients >= 10, false) as is_systematic
from problems
left join sites on problems.site is not distinct from sites.site
order by -problems.n_patients, problems.site, problems.message, problems.field, problems.form, problems.check_id
