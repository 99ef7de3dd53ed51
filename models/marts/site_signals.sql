-- One row per site, signal and field: what was seen against the other sites, and what to ask.
with scores as (
    select * from {{ ref('sig_scores') }}
),

patients as (
    select * from {{ ref('sig_patients') }}
),

asked as (
    select if(count(*) > 0, 'usually filled values', 'required values') as noun from {{ ref('sig_usual_fields') }}
),

sites as (
    select site from patients
    union
    select site from scores
),

measures as (
    select signal, field, count(*) as n_sites from scores
    group by signal, field
),

follow_up as (
    select if(max(days_on_study) > 0, 'days on study', 'visits') as unit from patients
),

-- The field, if any, that most of a site's queries are about.
main_subjects as (
    select findings.site, coalesce(fields.label, findings.field) as main_subject, count(*) as n_on_subject
    from {{ ref('findings') }} as findings
    left join {{ ref('int_fields') }} as fields on findings.field = fields.field
    where findings.record_id is not null
    group by findings.site, findings.field, fields.label, fields.reveals_identifier
    qualify 2 * n_on_subject > sum(n_on_subject) over (partition by findings.site) and not fields.reveals_identifier
),

-- A site without data for a measure has a row too, which says so.
described as (
    select
        sites.site,
        measures.signal,
        measures.field,
        scores.* exclude (scores.site, scores.signal, scores.field),
        settings.position,
        settings.family,
        settings.min_data,
        fields.position as field_position,
        coalesce(fields.label, measures.field) as label,
        hints.* exclude (hints.site, hints.field),
        main_subjects.* exclude (main_subjects.site),
        -- In another unit, the digits and the spread are bound to differ.
        hints.is_beyond_case_mix is true and measures.signal != 'other_unit' as is_explained,
        case
            when is_explained or scores.flag is null then 'none'
            when measures.signal = 'other_unit' and settings.red is null and not hints.is_beyond_case_mix then 'amber'
            else scores.flag
        end as final_flag,
        case measures.signal
            when 'missing_values' then asked.noun
            when 'adverse_events' then follow_up.unit
            when 'last_digits' then 'values'
            when 'queries' then 'forms'
            when 'copied_forms' then 'forms'
            when 'late_visits' then 'visits'
            when 'missed_visits' then 'visits'
            else 'patients'
        end as counted
    from sites
    cross join measures
    cross join follow_up
    cross join asked
    inner join {{ ref('sig_settings') }} as settings on measures.signal = settings.signal
    left join scores on sites.site = scores.site and measures.signal = scores.signal and measures.field = scores.field
    left join {{ ref('int_fields') }} as fields on measures.field = fields.field
    left join {{ ref('sig_unit_hints') }} as hints on sites.site = hints.site and measures.field = hints.field
    left join main_subjects on sites.site = main_subjects.site
),

figures as (
    select
        *,
        format('{:,}', try_cast(numerator as bigint)) as n,
        format('{:,}', try_cast(denominator as bigint)) as d,
        {{ plain_number('100 * numerator / denominator', 2) }} || '%' as here,
        {{ plain_number('100 * usual', 2) }} || '%' as elsewhere,
        {{ plain_number('usual * denominator', 2) }} as expected
    from described
),

worded as (
    select
        *,
        case signal
            when 'missing_values'
                then format('{} of {} {} are blank ({}), against {} elsewhere', n, d, counted, here, elsewhere)
            when 'queries'
                then format(
                        '{} {} on {} forms, where the other sites'' rate would give about {}',
                        n, if(numerator = 1, 'query', 'queries'), d, expected
                    )
            when 'adverse_events'
                then format(
                        '{} adverse event{} in {} {}, where the other sites'' rate would give about {}',
                        if(numerator = 0, 'No', n), if(numerator = 1, '', 's'), d, counted, expected
                    )
            when 'dropout'
                then format(
                        '{} of {} patients left early ({}), where the other sites'' rate would give about {}',
                        n, d, here, {{ plain_number('least(usual * exposed, denominator)', 2) }}
                    )
            when 'late_visits'
                then format('{} of {} visits were late ({}), against {} elsewhere', n, d, here, elsewhere)
            when 'missed_visits'
                then format('{} of {} due visits have no data ({}), against {} elsewhere', n, d, here, elsewhere)
            when 'last_digits'
                then format('{} ends in 0 or 5 in {} of {} values, against {} elsewhere', label, here, d, elsewhere)
            when 'copied_forms'
                then format(
                        '{} of {} forms have all the same answers as another form ({}), against {} elsewhere',
                        n, d, here, elsewhere
                    )
            when 'low_variation' then format('{} varies between patients {} as much as elsewhere', label, here)
            when 'other_unit' then if(
                    times is null,
                    format('{} has a median that is {} of the other sites''', label, here),
                    format(
                        '{} is about {} times {} than elsewhere',
                        label, {{ plain_number('times', 2) }}, if(is_lower, 'lower', 'higher')
                    )
                )
        end as seen,
        case signal
            when 'missing_values' then 'is a question unclear, or hard to answer at this site?'
            when 'queries'
                then if(
                        main_subject is null,
                        'which forms or visits give trouble, and what would help?',
                        format('with {:,} of them on {}, how is that recorded here?', n_on_subject, main_subject)
                    )
            when 'adverse_events'
                then if(
                        value < usual,
                        'how are events asked about, and are any waiting to be entered?',
                        'are its patients more ill, or does it record events that other sites leave out?'
                    )
            when 'dropout' then 'what reasons do patients give?'
            when 'late_visits' then 'what makes it hard to book visits in time?'
            when 'missed_visits' then 'were the visits missed, or are they waiting to be entered?'
            when 'last_digits' then 'are readings rounded, or does the device show fewer digits?'
            when 'copied_forms' then 'is a form filled in from an earlier one, or was each answer taken afresh?'
            when 'low_variation' then 'how is it measured, and are the patients more alike here?'
            when 'other_unit' then case
                    when unit is not null then 'is it in ' || unit || '?'
                    when is_beyond_case_mix then 'is it in another unit?'
                    else 'are the patients different here, or is it in another unit?'
                end
        end as question
    from figures
)

select
    site,
    signal,
    nullif(field, '') as field,
    if(family = 'amount', numerator, coalesce(numerator, 0)) as numerator,
    if(family = 'amount', if(score is null, null, denominator), coalesce(denominator, 0)) as denominator,
    if(is_explained, null, score) as score,
    final_flag as flag,
    case
        when is_explained then label || ' may be in another unit here, so it has no score for this.'
        when coalesce(amount_of_data, 0) < min_data
            then format('Too little data for a score, which needs {} {}.', min_data, counted)
        when score is null then 'Too little data at the other sites for a score.'
        when final_flag = 'none' then seen || '.'
        else seen || '; ' || question
    end as message
from worded
order by site, position, field_position
