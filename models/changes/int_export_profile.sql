-- One row: the few figures by which the next run tells whether its export is older than this one, or has lost records.
with variables as (
    select variable_id, original_name, data_type, role from {{ ref('int_variables') }}
),

past_dates as (
    select
        readings.variable_id,
        readings.value,
        if(variables.role is null, variables.original_name, null) as title,
        try_cast(readings.typed_text as date) as day
    from {{ ref('int_readings') }} as readings
    inner join variables on readings.variable_id = variables.variable_id
    cross join {{ ref('stg_study') }} as study
    where variables.data_type in ('date', 'datetime') and day <= study.as_of
    qualify dense_rank() over (order by day desc) <= 30
),

-- One patient's dates can move with a correction, so the export's age is judged by several.
recent_patients as (
    select max(past_dates.day) as day, arg_max_null(past_dates.title, (past_dates.day, past_dates.title)) as title
    from {{ ref('int_cells') }} as cells
    inner join past_dates on cells.variable_id = past_dates.variable_id and cells.value = past_dates.value
    inner join {{ ref('int_rows') }} as study_rows on cells.row_id = study_rows.row_id
    group by study_rows.patient_id
    order by day desc, title asc
    limit 3
),

-- The same for the same values, in whatever order, file or format they come.
contents as (
    select
        sum(cast(md5_number_lower(variables.original_name || '=' || counted.value) as hugeint) * counted.n_cells) as n
    from {{ ref('int_values') }} as counted
    inner join variables on counted.variable_id = variables.variable_id
),

recent as (
    select
        coalesce(list(day order by day desc), []) as recent_dates,
        list_sort(list_distinct(coalesce(list(title), []))) as recent_titles
    from recent_patients
),

columns as (
    select coalesce(list(original_name order by original_name), []) as titles
    from variables
    where role is null
),

sizes as (
    select count(distinct patient_id) as n_records, count(*) as n_rows from {{ ref('int_rows') }}
)

select
    study.source,
    study.as_of,
    md5(cast(coalesce(contents.n, 0) as varchar)) as digest,
    sizes.n_records,
    sizes.n_rows,
    recent.recent_dates,
    recent.recent_titles,
    columns.titles
from {{ ref('stg_study') }} as study
cross join contents
cross join sizes
cross join recent
cross join columns
