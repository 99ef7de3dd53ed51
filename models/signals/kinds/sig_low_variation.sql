-- One row per site and measured field: how far its patients lie from its median, as in the Brown-Forsythe test.
{{ config(materialized='portable_view') }}

with fields as (
    select * from {{ ref('sig_fields') }}
    where is_spread_out and n_patients >= 3
),

-- Distances are capped, or one mistyped value elsewhere would make this site look narrow.
distances as (
    select
        fields.variable_id,
        fields.site,
        least(abs(measured.first_value - fields.site_median), 2 * fields.typical_iqr) as distance
    from {{ ref('sig_values') }} as measured
    inner join fields on measured.variable_id = fields.variable_id and measured.site = fields.site
),

spreads as (
    select
        variable_id,
        site,
        sum(distance) / (count(*) - 1) as spread,
        var_samp(distance) / nullif(pow(avg(distance), 2), 0) as noise
    from distances
    group by variable_id, site
)

select
    fields.site,
    fields.field,
    fields.n_patients,
    spreads.spread as numerator,
    -- Lower values vary less by nature, so a site whose patients have them is scaled up to the typical level.
    greatest(spreads.spread, fields.step / 4) * case
        when fields.site_median > 0 then greatest(fields.typical_median / fields.site_median, 1)
        else 1
    end as value,
    -- The noise of normal data is 0.57, and that of skewed data is more.
    (fields.n_patients - 1) / greatest(median(spreads.noise) over (partition by fields.variable_id), 0.57) as weight
from spreads
inner join fields on spreads.variable_id = fields.variable_id and spreads.site = fields.site
