-- One row per measured field and site: its quartiles, beside those of the typical site. Each patient gives one value.
with first_values as (
    select
        variable_id,
        site,
        first_value,
        case
            when first_value = round(first_value) then 0
            when first_value = round(first_value, 1) then 1
            when first_value = round(first_value, 2) then 2
            else 3
        end as decimals
    from {{ ref('sig_values') }}
),

sites as (
    select
        variable_id,
        site,
        count(*) as n_patients,
        quantile_cont(first_value, [0.25, 0.5, 0.75]) as quartiles,
        max(first_value) - min(first_value) as extent,
        quantile_disc(decimals, 0.75) as decimals
    from first_values
    group by variable_id, site
),

-- Medians over sites, so that a site with another unit or a finer scale changes nothing for the others.
typical as (
    select
        variable_id,
        pow(10, quantile_disc(-decimals, 0.5)) as step,
        quantile_disc(extent, 0.75) / step as n_steps,
        quantile_disc(quartiles[2], 0.5) as typical_median,
        median(quartiles[3] - quartiles[1]) as typical_iqr,
        median(if(quartiles[1] > 0, quartiles[3] / quartiles[1], 'infinity')) as quartile_ratio,
        median(least(quartiles[2] - quartiles[1], quartiles[3] - quartiles[2])) > 0 as is_spread_out
    from sites
    where n_patients >= 3
    group by variable_id
)

select
    variables.field,
    sites.site,
    sites.n_patients,
    sites.quartiles[2] as site_median,
    typical.*
from sites
inner join typical on sites.variable_id = typical.variable_id
inner join {{ ref('int_variables') }} as variables on sites.variable_id = variables.variable_id
-- Where most sites have numbers of their own, the field is a code, such as a series of randomisation numbers.
qualify
    quantile_disc(abs(site_median - typical.typical_median), 0.5) filter (sites.n_patients >= 3)
        over (partition by sites.variable_id)
    <= 2 * greatest(typical.typical_iqr, typical.step)
