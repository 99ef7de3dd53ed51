-- One row per site and field that is flagged for its unit, with the known conversion that comes nearest, if one does.
{{ config(materialized='portable_view') }}

with conversions as (
    select listed.* from (
        values
        (88.4, 'creat', 'mg/dL', 'µmol/L'),
        (18, 'gluc|sugar', 'mmol/L', 'mg/dL'),
        (17.1, 'bili', 'mg/dL', 'µmol/L'),
        (38.67, 'chol|[hl]dl', 'mmol/L', 'mg/dL'),
        (88.57, 'trig', 'mmol/L', 'mg/dL'),
        (10, 'ha?emoglobin|(^|_)hg?b(_|$)|albumin', 'g/dL', 'g/L'),
        (7.5, 'a1c', 'per cent', 'mmol/mol'),
        (2.67, 'temp', '°C', '°F'),
        (2.2046, 'weight|mass|grip|(^|_)(wt|kg|lbs?)(_|$)', 'kilograms', 'pounds'),
        (2.54, 'height|length|circ|waist|(^|_)(ht|cm)(_|$)', 'inches', 'centimetres'),
        (100, 'height|length|circ|waist|(^|_)(ht|cm)(_|$)', 'metres', 'centimetres'),
        (3.281, 'walk|distance', 'metres', 'feet'),
        -- These fit any field, and name no unit.
        (2.2046, '', null, null),
        (2.54, '', null, null),
        (10, '', null, null),
        (18, '', null, null),
        (88.4, '', null, null),
        (100, '', null, null),
        (1000, '', null, null)
    ) as listed (factor, words, when_lower, when_higher)
),

flagged as (
    select
        scores.site,
        scores.field,
        scores.value < scores.usual as is_lower,
        greatest(scores.value / scores.usual, scores.usual / scores.value) as ratio,
        {{ snake_case("scores.field || ' ' || coalesce(fields.label, '')") }} as name
    from {{ ref('sig_scores') }} as scores
    inner join {{ ref('int_fields') }} as fields on scores.field = fields.field
    where scores.signal = 'other_unit' and scores.flag != 'none'
),

matched as (
    select
        flagged.*,
        conversions.factor,
        conversions.words,
        case when flagged.is_lower then conversions.when_lower else conversions.when_higher end as unit,
        abs(ln(flagged.ratio / conversions.factor)) as misfit
    from flagged
    left join conversions
        on regexp_matches(flagged.name, conversions.words)
        and abs(ln(flagged.ratio / conversions.factor)) < case when conversions.words = '' then 0.1 else 0.35 end
        and not regexp_matches(flagged.name, '(^|_)age(_|$)')
)

select
    site,
    field,
    is_lower,
    unit,
    cast(case when misfit < 0.2 then factor else ratio end as double) as times,
    -- Other patients can explain a median that is two or three times the others', but hardly more.
    factor is not null or ratio >= 4 as is_beyond_case_mix
from matched
qualify row_number() over (partition by site, field order by words = '', misfit) = 1
