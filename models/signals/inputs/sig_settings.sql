-- One row per kind of signal: how it is compared, and what study.yml says of it. docs/monitoring.md gives the reasons.
with kinds as (
    select listed.* from (
        values
        (1, 'missing_values', 'Missing values', 'share', 'high', 0.3, 20, 1.5, 0.02),
        (2, 'queries', 'Queries', 'rate', 'high', 0.3, 10, 1.5, 0.02),
        (3, 'adverse_events', 'Adverse events', 'rate', 'both', 0.3, 30, 1.5, 0),
        (4, 'dropout', 'Dropout', 'share', 'high', 0.3, 5, 1.5, 0.05),
        (5, 'late_visits', 'Late visits', 'share', 'high', 0.3, 10, 1.5, 0.05),
        (6, 'missed_visits', 'Missed visits', 'share', 'high', 0.3, 10, 1.5, 0.05),
        (7, 'last_digits', 'Last digits', 'share', 'high', 0.35, 30, 2, 0.2),
        (8, 'low_variation', 'Low variation', 'amount', 'low', 0.15, 10, 2, 0),
        (9, 'other_unit', 'Other unit', 'amount', 'both', null, 5, 1.8, 0),
        (10, 'copied_forms', 'Copied forms', 'share', 'high', 0.5, 10, 3, 0)
    ) as listed (position, signal, label, family, concern, usual_spread, min_data, min_ratio, min_gap)
),

sites as (
    select count(distinct site) as n_sites from {{ ref('int_rows') }}
    where record_id is not null
)

select
    kinds.position,
    kinds.signal,
    kinds.label,
    kinds.position <= 6 as is_rate,
    kinds.family,
    kinds.concern,
    cast(kinds.usual_spread as double) as usual_spread,
    coalesce(declared.min_data, kinds.min_data) as min_data,
    cast(kinds.min_ratio as double) as min_ratio,
    cast(kinds.min_gap as double) as min_gap,
    declared.amber,
    declared.red,
    sites.n_sites,
    coalesce(declared.is_on, true) as is_wanted,
    is_wanted and sites.n_sites >= 3 as is_on
from kinds
cross join sites
left join {{ ref('stg_settings__signals') }} as declared on kinds.signal = declared.signal
