-- One row per number that is far from the same patient's neighbouring values. Of a jump's two ends, one is queried.
with settings as (
    select * from {{ ref('stg_settings__checks') }}
    where is_on
),

-- The message quotes the neighbours, so an identifier is left out. A calculation is mended through its inputs.
fields as (
    select fields.field, fields.form, declared.largest_change as amount, declared.is_change_a_share as is_share
    from {{ ref('int_fields') }} as fields
    inner join settings on settings.check_id = 'implausible_change'
    left join {{ ref('stg_settings__fields') }} as declared on fields.field = declared.field
    where fields.data_type = 'numeric' and fields.role is null and not fields.reveals_identifier
        and (declared.largest_change is not null or not fields.is_calculated)
        and (settings.fields is null or fields.field in settings.fields)
),

-- A value that is queried already is no neighbour to judge by.
queried as (
    select faults.row_id, faults.field
    from (
        select row_id, form, field, check_id from {{ ref('chk_out_of_range') }}
        union all
        select row_id, form, field, check_id from {{ ref('chk_outlier') }}
    ) as faults
    inner join settings on faults.check_id = settings.check_id
    where {{ is_asked_for('settings', 'faults') }}
),

-- The entries of a log, such as one drug after another, are no series unless the study says so.
numbers as (
    select
        cells.row_id,
        cells.field,
        cells.value,
        cells.magnitude,
        study_rows.patient_id,
        study_rows.event,
        study_rows.visit_order,
        coalesce(study_rows.row_key, '') as series
    from {{ ref('int_read_cells') }} as cells
    inner join fields on cells.field = fields.field
    inner join {{ ref('int_variables') }} as variables on cells.variable_id = variables.variable_id
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    anti join queried on cells.row_id = queried.row_id and cells.field = queried.field
    where abs(cells.magnitude) < 1e15 and study_rows.record_id is not null
        and (
            fields.amount is not null
            or (
                variables.category = 'time_varying'
                and (study_rows.repeat_instrument is null or study_rows.visit_date is not null)
            )
        )
    -- Of a visit that was entered twice, the first entry counts.
    qualify study_rows.visit_order = min(study_rows.visit_order) over (
            partition by
                cells.field, study_rows.patient_id, study_rows.event, series,
                if(study_rows.row_key is null, study_rows.instance, null)
        )
),

-- Positive, skewed values change by factors. Fewer than ten different values are a code or a short scale.
scales as (
    select
        field,
        quantile_cont(magnitude, [0.1, 0.5, 0.9]) as deciles,
        min(magnitude) > 0 and deciles[3] - deciles[2] > 1.5 * (deciles[2] - deciles[1]) as uses_logs,
        pow(10, -quantile_disc(length(regexp_extract(cast(magnitude as varchar), '\.(\d*[1-9])', 1)), 0.75)) as step,
        count(distinct magnitude) >= 10 as is_measured
    from numbers
    group by field
),

scaled as (
    select
        numbers.*,
        scales.is_measured,
        if(scales.uses_logs, ln(greatest(numbers.magnitude, 1e-300)), numbers.magnitude) as scaled_value,
        if(scales.uses_logs, scales.step / numbers.magnitude, scales.step) as step,
        -- How far the value is from what is usual at its visit.
        scaled_value - if(
            count(*) over same_visit >= 20,
            median(scaled_value) over same_visit,
            median(scaled_value) over (partition by numbers.field, numbers.series)
        ) as standing
    from numbers
    inner join scales on numbers.field = scales.field
    window same_visit as (partition by numbers.field, numbers.series, numbers.event)
),

neighbours as (
    select
        *,
        lag(row_id) over in_order as last_row_id,
        lag(event) over in_order as last_event,
        lag(value) over in_order as last_text,
        lead(value) over in_order as next_text,
        lag(magnitude) over in_order as last_magnitude,
        scaled_value - lag(scaled_value) over in_order as change,
        greatest(step, lag(step) over in_order) as least_spread,
        lag(standing, 2) over in_order as standing_before_last,
        lag(standing) over in_order as last_standing,
        lead(standing) over in_order as next_standing,
        median(standing) over (partition by field, patient_id, series) as own_standing
    from scaled
    window in_order as (partition by field, patient_id, series order by visit_order)
),

-- A change is judged among those between the same two visits, or among all of the field's where these are few.
centred as (
    select
        *,
        count(*) over same_visits >= 20 as has_peers,
        if(has_peers, count(*) over same_visits, count(*) over same_field) as n_changes,
        abs(change - median(change) over same_visits) as from_peers,
        abs(standing - last_standing - median(standing - last_standing) over same_field) as from_all
    from neighbours
    where change is not null
    window
        same_visits as (partition by field, series, last_event, event),
        same_field as (partition by field, series)
),

-- Four in five normal changes lie within 1.28 standard deviations. A few changes give only a rough estimate of that.
measured as (
    select
        *,
        if(
            has_peers,
            quantile_disc(from_peers, 0.8) over (partition by field, series, last_event, event),
            1.25 * quantile_disc(from_all, 0.8) over (partition by field, series)
        ) / 1.28 * (1 + 4 / n_changes) as spread
    from centred
),

jumps as (
    select measured.*
    from measured
    inner join fields on measured.field = fields.field
    where case
            when fields.amount is not null
                then abs(measured.magnitude - measured.last_magnitude)
                    > fields.amount * if(fields.is_share, abs(measured.last_magnitude), 1) * (1 + 1e-9)
            else measured.is_measured and measured.n_changes >= 20
                and if(measured.has_peers, measured.from_peers, measured.from_all)
                > 6 * greatest(measured.spread, measured.least_spread)
        end
),

-- The odd end is the one that the patient's other values disagree with. After a lasting step, it is the later.
blamed as (
    select
        field,
        abs(standing_before_last - standing) < abs(standing_before_last - last_standing) as last_went_out_and_back,
        abs(next_standing - last_standing) < abs(next_standing - standing) as goes_out_and_back,
        case
            when last_went_out_and_back and goes_out_and_back
                then abs(last_standing - own_standing) > abs(standing - own_standing)
            else coalesce(last_went_out_and_back, not goes_out_and_back, abs(last_standing) > abs(standing))
        end as blames_last,
        if(blames_last, last_row_id, row_id) as odd_row_id
    from jumps
)

select
    neighbours.row_id,
    fields.form,
    neighbours.field,
    neighbours.value,
    'implausible_change' as check_id,
    concat_ws(' and ', neighbours.last_text || ' before', neighbours.next_text || ' after') as detail
from neighbours
semi join blamed on neighbours.row_id = blamed.odd_row_id and neighbours.field = blamed.field
inner join fields on neighbours.field = fields.field
