-- One row per category of variable, with its cells counted by state.
{{ config(materialized='portable_view') }}

with categories as (
    select
        category,
        count(*) as n_vars,
        count(*) filter (is_mostly_missing) as n_vars_mostly_missing,
        avg(pct_missing) as mean_pct_missing,
        median(pct_missing) as median_pct_missing,
        cast(sum(n_cells) as bigint) as n_cells,
        cast(sum(n_value) as bigint) as n_value,
        cast(sum(n_missing_code) as bigint) as n_missing_code,
        cast(sum(n_filled) as bigint) as n_filled,
        cast(sum(n_not_this_visit) as bigint) as n_not_this_visit,
        cast(sum(n_never_recorded) as bigint) as n_never_recorded,
        cast(sum(n_unticked) as bigint) as n_unticked,
        cast(sum(n_form_not_started) as bigint) as n_form_not_started,
        cast(sum(n_hidden) as bigint) as n_hidden,
        cast(sum(n_not_due) as bigint) as n_not_due,
        cast(sum(n_asked) as bigint) as n_asked,
        cast(sum(n_missing) as bigint) as n_missing
    from {{ ref('quality_by_variable') }}
    group by category
)

select
    *,
    100 * n_value / nullif(n_asked, 0) as pct_value,
    100 * n_filled / nullif(n_asked, 0) as pct_filled,
    100 * n_not_this_visit / nullif(n_asked, 0) as pct_not_this_visit,
    100 * n_never_recorded / nullif(n_asked, 0) as pct_never_recorded,
    100 * n_missing / nullif(n_asked, 0) as pct_missing
from categories
order by category = 'adverse_event', category
