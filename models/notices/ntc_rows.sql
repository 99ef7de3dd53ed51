-- What was assumed about rows, events and tables.
with study_rows as (
    select * from {{ ref('int_rows') }}
),

events as (
    select * from {{ ref('int_events') }}
),

event_forms as (
    select * from {{ ref('int_event_forms') }}
),

similar_ids as (
    select
        count(distinct record_id) as n_spellings,
        string_agg(file_name || ' line ' || line, ', ' order by file_name, line) as places
    from study_rows
    where visit_order = 1 and record_id is not null
    group by regexp_replace(regexp_replace(lower(record_id), '\.0$', ''), '(^|\D)0+(\d)', '\1\2', 'g')
    having n_spellings > 1
),

sites as (
    select distinct site from study_rows
    where site is not null
),

-- Names with the same letters and the same numbers, but for case, accents, punctuation and leading zeros.
similar_sites as (
    select list(site order by site) as spellings
    from sites
    group by regexp_extract_all(lower(strip_accents(site)), '\pL|[1-9]\d*')
    having count(*) > 1
),

-- A study table's visits whose number or name gives them a place in time. A future date has its own query.
dated_visits as (
    select
        study_rows.patient_id,
        events.position,
        min(study_rows.visit_date) as visit_date,
        arg_min(study_rows.file_name || ' line ' || study_rows.line, (study_rows.visit_date, study_rows.row_id))
            as place
    from study_rows
    inner join events on study_rows.event = events.event
    cross join {{ ref('stg_study') }} as study
    where not events.is_defined and not events.is_date and study_rows.visit_date <= study.as_of
        and regexp_matches(events.event, '(?i)\d|^(screen|baseline)')
        and not regexp_matches(events.event, '(?i)unsch|unplanned|extra')
    group by study_rows.patient_id, events.position
),

steps as (
    select
        *,
        lag(place) over patient as place_before,
        visit_date < lag(visit_date) over patient as goes_back
    from dated_visits
    window patient as (partition by patient_id order by position)
),

-- A visit that often comes early, such as a number 99 for extra visits, has no fixed place.
steps_back as (
    select * from steps
    window visit as (partition by position)
    qualify goes_back and 4 * count(*) filter (goes_back) over visit <= count(goes_back) over visit
)

select
    'mapping_inferred' as kind,
    events.event as subject,
    'No instrument designation was given for this event, so it has the forms that hold data there: '
    || coalesce(string_agg(event_forms.form, ', ' order by event_forms.form) filter (event_forms.form != ''), 'none')
    || '. Pass the mapping, or list its forms under events in study.yml.' as message
from events
inner join event_forms on events.event = event_forms.event
where events.is_defined and not events.has_listed_forms
group by events.event
union all
select
    'form_outside_event' as kind,
    forms_with_data.form as subject,
    count(*) || ' rows hold data of this form though the set-up does not put it there'
    || coalesce(' (' || string_agg(distinct nullif(study_rows.event, ''), ', ') || ')', '')
    || '. The data is kept.' as message
from {{ ref('int_forms_with_data') }} as forms_with_data
inner join study_rows on forms_with_data.row_id = study_rows.row_id
left join event_forms on study_rows.event = event_forms.event and forms_with_data.form = event_forms.form
where event_forms.form is null
    or if(event_forms.is_repeating, forms_with_data.form, null) is distinct from study_rows.repeat_instrument
group by forms_with_data.form
union all
select
    'visit_not_numbered' as kind,
    variables.name as subject,
    count(*) || ' rows have no visit. They are kept, after the patient''s other visits.' as message
from study_rows
inner join {{ ref('int_variables') }} as variables on variables.role = 'event'
where study_rows.event = '' and not study_rows.is_only_on_patient_sheet
group by variables.name
union all
select
    'similar_ids' as kind,
    'record_id' as subject,
    'The ids at ' || places || ' differ only in letter case, leading zeros or a final .0. '
    || 'They are kept as different patients.' as message
from similar_ids
union all
select
    'similar_sites' as kind,
    spellings[1] as subject,
    '''' || array_to_string(spellings, ''' and ''') || ''' are kept as different sites, each with its own queries and '
    || 'signals. If they are one site, spell it one way in the export.' as message
from similar_sites
union all
select
    'visits_out_of_order' as kind,
    'visit_date' as subject,
    'A visit is dated before the one that it should follow: '
    || array_to_string(list(place || ' before ' || place_before order by patient_id, position)[:3], '; ')
    || if(count(*) > 3, '; and ' || (count(*) - 3) || ' more', '')
    || '. Check both dates, since start_date, visit_day and the order of named visits rest on them.' as message
from steps_back
having count(*) > 0
union all
select distinct
    'decimal_keys' as kind,
    variables.name as subject,
    'Its whole numbers were saved as decimals, and are read without the .0.' as message
from {{ ref('stg_key_spellings') }} as key_spellings
inner join {{ ref('stg_columns') }} as columns on key_spellings.column_id = columns.column_id
inner join {{ ref('int_variables') }} as variables on columns.variable_id = variables.variable_id
where key_spellings.was_decimal
union all
select
    'summary_row' as kind,
    file_name as subject,
    'Line ' || line || ' looks like a row of totals, but is kept as a patient. If it is none, delete it.' as message
from study_rows
where regexp_full_match(lower(record_id), '((grand|sub) ?)?(totals?|sum|summe|gesamt|mean|average|count):?')
union all
select
    'visits_split' as kind,
    'visits' as subject,
    'The study is too wide for one table, so it comes as visits and visits_2 to visits_' || count(distinct table_name)
    || ', with the same keys and row order. data_dictionary.table_name says where each variable is.' as message
from {{ ref('int_table_columns') }}
where table_schema = 'main' and table_name like 'visits%'
having count(distinct table_name) > 1
