-- One row per site and measured field of positive values: its median, which another unit multiplies.
{{ config(materialized='portable_view') }}

with fields as (
    select
        *,
        -- The standard deviation of the logs, within the typical site.
        greatest(ln(quartile_ratio) / 1.349, 0.02) as log_spread
    from {{ ref('sig_fields') }}
    where site_median > 0 and isfinite(quartile_ratio) and n_patients >= 3
)

select
    site,
    field,
    n_patients,
    site_median as numerator,
    site_median as value,
    -- A median's variance is pi / 2 times a mean's.
    n_patients / (pi() / 2 * pow(log_spread, 2)) as weight,
    -- Sites have different patients, and that moves a median in step with how much patients differ.
    0.5 * log_spread as usual_spread
from fields
