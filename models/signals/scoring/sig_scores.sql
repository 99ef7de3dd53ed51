-- One row per signal, field and site that has data: how it compares with the other sites, and its flag.
with settings as (
    select * exclude (family, usual_spread, n_sites) from {{ ref('sig_settings') }}
),

measures as (
    select
        measures.*,
        settings.* exclude (settings.signal),
        count(*) over same_measure as n_sites,
        sum(measures.numerator) over same_measure / sum(measures.denominator) over same_measure as pooled,
        -- Half an event at the pooled rate keeps a site with none from counting as a rate of zero.
        if(
            measures.family = 'amount',
            measures.value,
            (measures.value * measures.weight + 0.5) / (measures.weight + 0.5 / greatest(pooled, 1e-9))
        ) as steadied
    from {{ ref('sig_measures') }} as measures
    inner join settings on measures.signal = settings.signal
    window same_measure as (partition by measures.signal, measures.field)
),

-- First each site meets the median site, which odd sites cannot move. Of two, that is the one further from a fault.
beside_median as (
    select
        *,
        if(
            concern = 'high',
            quantile_disc(steadied, 0.5) over same_measure,
            -quantile_disc(-steadied, 0.5) over same_measure
        ) as usual,
        1e9 as usual_weight
    from measures
    window same_measure as (partition by signal, field)
),

first_look as (
    {{ with_strength('beside_median') }}
),

-- Where sites differ by more than is usual, all scores shrink. A few sites say little about that, and many say much.
widened as (
    select
        * exclude (strength, ratio, usual, usual_weight),
        -- Two in five normal scores have a square under 0.275, however odd the others are.
        quantile_disc(strength * strength, 0.4) over (partition by signal, field) / 0.275 as dispersion,
        sqrt(greatest(((n_sites - 2) * dispersion + 15) / (n_sites - 2 + 15), 1)) as widening,
        -- An odd site is no yardstick for the others, and a huge one counts for little more than a large one.
        if(abs(strength) > 2.5 * widening, 1e-6, 1) * weight / (
            1 + weight * pow(usual_spread, 2)
            * case family when 'share' then usual * (1 - usual) when 'rate' then usual else 1 end
        ) as say
    from first_look
),

beside_others as (
    select
        *,
        greatest(sum(say) over same_measure - say, 1e-9) as usual_weight,
        greatest(sum(say * value) over same_measure - say * value, 0) / usual_weight as usual,
        coalesce(denominator, n_patients) as amount_of_data,
        n_sites >= 3 and amount_of_data >= min_data
        and sum(amount_of_data) over same_measure - amount_of_data >= min_data as is_scored
    from widened
    window same_measure as (partition by signal, field)
),

second_look as (
    {{ with_strength('beside_others') }}
),

-- The published score of gsm: the distance from the pooled rate, scaled so that the mean square over sites is 1.
published as (
    select
        * replace (strength / widening as strength),
        if(family = 'share', pooled * (1 - pooled), pooled) as unit_variance,
        (numerator / denominator - pooled) / nullif(sqrt(unit_variance / denominator), 0) as raw_score,
        avg(raw_score * raw_score) over (partition by signal, field) as phi
    from second_look
),

-- The more sites and fields are tried, the further out one of them lies by chance.
limits as (
    select
        *,
        -- Among fewer sites, the odd ones widen the published score's scale so much that they hide in it.
        is_rate and n_sites > 50 as uses_published_score,
        case
            when not is_scored then null
            when uses_published_score then coalesce(raw_score / nullif(sqrt(phi), 0), 0)
            else strength
        end as score,
        greatest(count(*) filter (is_scored) over (partition by signal), 1) as n_tried,
        greatest({{ normal_limit('0.02 / count(*) over (partition by signal, site)') }}, 2) as amber_limit,
        greatest({{ normal_limit("if(concern = 'both', 0.004, 0.008) / n_tried") }}, 3) as red_limit
    from published
),

-- A threshold in study.yml applies to the score alone. Ours also ask for a difference that is worth a call.
judged as (
    select
        *,
        case concern when 'high' then score when 'low' then -score else abs(score) end as excess,
        case concern when 'high' then strength when 'low' then -strength else abs(strength) end as evidence,
        greatest(ratio, 1 / ratio) >= min_ratio and abs(value - usual) >= min_gap as is_large
    from limits
)

select
    signal,
    field,
    site,
    n_patients,
    numerator,
    coalesce(denominator, usual) as denominator,
    value,
    usual,
    usual_weight,
    usual_spread,
    usual_clustering,
    exposed,
    strength,
    widening,
    amber_limit,
    red_limit,
    uses_published_score,
    pooled,
    phi * unit_variance as published_variance,
    amount_of_data,
    score,
    case
        when not is_scored or excess < amber then 'none'
        when coalesce(excess >= red, is_large and evidence >= red_limit and n_patients >= 3) then 'red'
        when coalesce(excess >= amber, is_large and evidence >= amber_limit) then 'amber'
        else 'none'
    end as flag
from judged
