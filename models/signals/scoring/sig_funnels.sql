-- One row per rate and size of site: the values at which a site of that size would turn amber and red.
{{ config(materialized='portable_view') }}

with rates as (
    select
        signal,
        min(denominator) as smallest,
        max(denominator) as largest,
        median(usual) as usual,
        median(usual_weight) as usual_weight,
        any_value(usual_spread) as usual_spread,
        any_value(usual_clustering) as usual_clustering,
        any_value(widening) as widening,
        any_value(amber_limit) as amber_limit,
        any_value(red_limit) as red_limit,
        any_value(uses_published_score) as uses_published_score,
        any_value(pooled) as pooled,
        any_value(published_variance) as published_variance,
        2 * max(numerator / denominator) + 8 * median(usual) as highest
    from {{ ref('sig_scores') }}
    where field = '' and score is not null
    group by signal
),

-- The score has no inverse, so it is worked out over a grid, which is finest near zero.
grid as (
    select
        rates.*,
        settings.* exclude (settings.signal, settings.usual_spread),
        0.5 * rates.smallest * pow(3 * rates.largest / rates.smallest, sizes.range / 15) as size,
        size / rates.usual_clustering as weight,
        case when settings.family = 'share' then 1 else rates.highest end * pow(steps.range / 300, 2) as value
    from rates
    inner join {{ ref('sig_settings') }} as settings on rates.signal = settings.signal and settings.is_rate
    cross join range(16) as sizes
    cross join range(301) as steps
),

compared as (
    {{ with_strength('grid') }}
),

judged as (
    select
        signal,
        size,
        value,
        concern,
        case when uses_published_score and coalesce(amber, red) is not null then pooled else usual end as centre,
        abs(strength) / widening as evidence,
        case
            when uses_published_score then abs(value - pooled) / nullif(sqrt(published_variance / size), 0)
            else evidence
        end as excess,
        greatest(ratio, 1 / ratio) >= min_ratio and abs(value - usual) >= min_gap as is_large,
        coalesce(excess >= amber, is_large and evidence >= amber_limit) as is_amber,
        coalesce(excess >= red, is_large and evidence >= red_limit) as is_red
    from compared
)

select
    signal,
    size,
    centre,
    max(value) filter (is_red and value < centre and concern = 'both') as red_below,
    max(value) filter (is_amber and value < centre and concern = 'both') as amber_below,
    min(value) filter (is_amber and value > centre) as amber_above,
    min(value) filter (is_red and value > centre) as red_above
from judged
group by signal, size, centre
