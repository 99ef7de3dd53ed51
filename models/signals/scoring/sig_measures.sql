-- One row per signal, field and site that has data: its value, and the weight of the data behind it.
with settings as (
    select * from {{ ref('sig_settings') }}
),

patients as (
    {% for signal in ['missing_values', 'queries', 'adverse_events', 'late_visits', 'missed_visits', 'copied_forms'] %}
    select '{{ signal }}' as signal, site, sum(numerator) as n, sum(denominator) as d
    from {{ ref('sig_' ~ signal) }}
    where denominator is not null and {{ signal_is_on([signal]) }}
    group by site, patient_id
    union all by name
    {% endfor %}
    select 'dropout' as signal, site, numerator as n, denominator as d, exposure
    from {{ ref('sig_dropout') }}
    where {{ signal_is_on(['dropout']) }}
    union all by name
    select 'last_digits' as signal, site, field, numerator as n, denominator as d
    from {{ ref('sig_last_digits') }}
    where {{ signal_is_on(['last_digits']) }}
),

totals as (
    select
        signal,
        coalesce(field, '') as field,
        site,
        count(*) as n_patients,
        sum(cast(n as double)) as numerator,
        sum(cast(d as double)) as denominator,
        sum(exposure) as exposure,
        sum(cast(n as double) * n) as nn,
        sum(cast(n as double) * d) as nd,
        sum(cast(d as double) * d) as dd
    from patients
    where site is not null
    group by all
    having denominator > 0
),

-- Blanks and events come in runs, so patients differ by more than chance, and a count is worth less than its size.
scatter as (
    select
        totals.*,
        settings.family,
        totals.numerator / totals.denominator as rate,
        totals.nn - 2 * rate * totals.nd + rate * rate * totals.dd as observed,
        if(settings.family = 'share', rate * (1 - rate), rate)
        * (totals.denominator - totals.dd / totals.denominator) as by_chance
    from totals
    inner join settings on totals.signal = settings.signal
),

-- One very ill patient lowers the weight of that site, and must not lower every site's.
capped as (
    select
        *,
        if(by_chance > 0, observed / by_chance, null) as own_clustering,
        least(own_clustering, 3 * greatest(median(own_clustering) over (partition by signal, field), 1)) as typical
    from scatter
),

clustered as (
    select
        *,
        greatest(sum(typical * by_chance) over same_measure / nullif(sum(by_chance) over same_measure, 0), 1)
            as usual_clustering,
        greatest(own_clustering, usual_clustering) as clustering,
        if(exposure is null, denominator, greatest(exposure, numerator, 0.5)) as exposed
    from capped
    window same_measure as (partition by signal, field)
),

measures as (
    select
        signal,
        field,
        site,
        n_patients,
        numerator,
        denominator,
        usual_clustering,
        exposed,
        numerator / exposed as value,
        exposed / clustering as weight
    from clustered
    {% for signal in ['low_variation', 'other_unit'] %}
    union all by name
    select '{{ signal }}' as signal, * from {{ ref('sig_' ~ signal) }}
    where {{ signal_is_on([signal]) }}
    {% endfor %}
)

select
    measures.* exclude (measures.usual_spread),
    settings.family,
    coalesce(measures.usual_spread, settings.usual_spread) as usual_spread
from measures
inner join settings on measures.signal = settings.signal
