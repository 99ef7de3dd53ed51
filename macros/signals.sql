{#- A literal, so that DuckDB drops the whole branch of a signal that is off before it reads a row. -#}
{% macro signal_is_on(signals=none) -%}
    {%- set on = query_rows("select signal from " ~ ref('sig_settings') ~ " where is_on") or [] -%}
    {{- 'true' if on | selectattr('signal', 'in', signals or on | map(attribute='signal') | list) | list else 'false' -}}
{%- endmacro %}

{#- Each step is a query of its own, as DuckDB would otherwise copy an alias's formula into every use. -#}
{% macro with_strength(relation) -%}
    -- The other sites' count is taken to be at least half an event from none and from all.
    with bounded as (
        select
            *,
            case family
                when 'amount' then usual
                when 'rate' then greatest(usual, 0.5 / usual_weight)
                else least(greatest(usual, 0.5 / (usual_weight + 1)), 1 - 0.5 / (usual_weight + 1))
            end as other
        from {{ relation }}
    ),

    -- The site's own count moves half an event towards it.
    corrected as (
        select
            *,
            case
                when family = 'amount' then value
                when value > other then greatest(value - 0.5 / weight, other)
                else least(value + 0.5 / weight, other)
            end as own
        from bounded
    ),

    merged as (
        select
            *,
            (own * weight + other * usual_weight) / (weight + usual_weight) as shared,
            own / other * case when family = 'share' then (1 - other) / (1 - own) else 1 end as ratio
        from corrected
    ),

    -- Two squared scores: if sampling were the only noise, and if the usual differences between sites were.
    squared as (
        select
            *,
            weight * {{ unit_deviance('own') }} + usual_weight * {{ unit_deviance('other') }} as by_sampling,
            pow(ln(ratio) / usual_spread, 2) as by_site
        from merged
    )

    select
        * exclude (other, own, shared, by_sampling, by_site),
        case
            when value = usual or least(by_sampling, by_site) < 1e-9 then 0
            else sign(ratio - 1) / sqrt(1 / by_sampling + 1 / by_site)
        end as strength
    from squared
{%- endmacro %}

{% macro unit_deviance(value) -%}
    2 * case family
        when 'rate' then {{ value }} * ln({{ value }} / shared) - {{ value }} + shared
        when 'share' then {{ value }} * ln({{ value }} / shared) + (1 - {{ value }}) * ln((1 - {{ value }}) / (1 - shared))
        else {{ value }} / shared - 1 - ln({{ value }} / shared)
    end
{%- endmacro %}

{#- Formula 26.2.22 of Abramowitz and Stegun, which is within 0.003. -#}
{% macro normal_limit(chance) -%}
    list_transform(
        [sqrt(-2 * ln({{ chance }}))], lambda t: t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t)
    )[1]
{%- endmacro %}

{% macro plain_number(number, digits) -%}
    case
        when {{ number }} >= {{ 10 ** digits - 0.5 }} then format('{:,}', try_cast({{ number }} as bigint))
        when {{ number }} < 0.005 then '0'
        else printf('%.{{ digits }}g', {{ number }})
    end
{%- endmacro %}
