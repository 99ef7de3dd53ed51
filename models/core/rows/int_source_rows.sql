-- One row per source row, with its patient, its visit and the row of `visits` that it becomes.
with columns as (
    select
        columns.column_id,
        columns.role,
        variables.key_part,
        variables.key_position,
        variables.label,
        variables.is_identifier
    from {{ ref('stg_columns') }} as columns
    inner join {{ ref('stg_variables') }} as variables on columns.variable_id = variables.variable_id
    where variables.is_key or columns.role = 'site' or variables.key_part is not null
),

parts as (
    select
        count(distinct key_position) filter (key_part = 'patient') as n_patient_parts,
        count(*) filter (key_part = 'row') > 0 as has_row_columns
    from columns
),

shape as (
    select parts.*, study.has_undeclared_rows, study.site_may_be_key
    from parts
    cross join {{ ref('stg_study') }} as study
),

queried as (
    select record_id, arg_min(site, (first_sent_on, site)) as site
    from {{ ref('stg_history__queries') }}
    group by record_id
),

-- Columns that are folded into one variable give it one value.
key_cells as (
    select
        cells.source_row_id,
        columns.* exclude (columns.column_id),
        arg_min(coalesce(key_spellings.name, cells.value), cells.column_id) as value
    from {{ ref('stg_cells') }} as cells
    inner join columns on cells.column_id = columns.column_id
    left join {{ ref('stg_key_spellings') }} as key_spellings
        on cells.column_id = key_spellings.column_id and cells.value = key_spellings.value
    group by all
),

gathered as (
    select
        source_row_id,
        max(value) filter (role = 'record') as own_id,
        max(value) filter (role = 'event') as event,
        max(value) filter (role = 'repeat_instrument') as repeat_instrument,
        cast(max(value) filter (role = 'repeat_instance') as integer) as instance,
        max(value) filter (role = 'site') as site,
        count(*) filter (key_part = 'patient') as n_patient_parts,
        string_agg({{ key_piece('value') }}, '' order by key_position) filter (key_part = 'patient') as id_prefix,
        string_agg(key_position || ':' || {{ key_piece('value') }}, '' order by key_position)
        filter (key_part = 'row') as row_key,
        string_agg(label || ': ' || value, ', ' order by key_position)
        filter (key_part = 'row' and not is_identifier) as row_label
    from key_cells
    group by source_row_id
),

-- Once queries have gone out under site and id, an export of one site, where no id recurs, is read the same way.
prefixed as (
    select
        gathered.* exclude (gathered.id_prefix),
        coalesce(gathered.id_prefix, case
            when shape.site_may_be_key
                and exists (select 1 from queried where starts_with(queried.record_id, {{ key_piece('queried.site') }}))
                then {{ key_piece('gathered.site') }}
        end) as id_prefix
    from gathered
    cross join shape
),

-- A patient who was queried before a second site began to use the same ids keeps the id on those queries.
patients as (
    select
        prefixed.*,
        case
            when prefixed.n_patient_parts < shape.n_patient_parts then null
            when prefixed.id_prefix = {{ key_piece('queried.site') }} then prefixed.own_id
            else coalesce(prefixed.id_prefix, '') || prefixed.own_id
        end as record_id
    from prefixed
    cross join shape
    left join queried on prefixed.own_id = queried.record_id
),

keyed as (
    select
        source_rows.*,
        patients.* exclude (patients.source_row_id, patients.event, patients.n_patient_parts),
        coalesce(patients.event, '') as event
    from {{ ref('stg_rows') }} as source_rows
    left join patients on source_rows.source_row_id = patients.source_row_id
),

-- Rows that agree in the columns of `keys.row` share an instance, which makes them duplicates. Where the study has not
-- named those columns, nothing says what a duplicate is, and each row has an instance of its own.
within_visits as (
    select
        keyed.source_row_id,
        if(
            shape.has_undeclared_rows,
            row_number() over (same_visit order by length(keyed.row_key), keyed.row_key, keyed.source_row_id),
            dense_rank() over (same_visit order by length(keyed.row_key), keyed.row_key)
        ) as instance,
        coalesce(
            if(
                shape.has_row_columns,
                keyed.row_key,
                cast(nullif(row_number() over (same_visit order by keyed.source_row_id), 1) as varchar)
            ),
            ''
        ) as row_key
    from keyed
    cross join shape
    where shape.has_undeclared_rows or shape.has_row_columns
    window same_visit as (partition by keyed.record_id, keyed.event)
),

numbered as (
    select
        keyed.* exclude (keyed.instance, keyed.row_key),
        cast(coalesce(within_visits.instance, keyed.instance) as integer) as instance,
        within_visits.row_key
    from keyed
    left join within_visits on keyed.source_row_id = within_visits.source_row_id
),

-- Rows of files with different columns merge on their keys; files with the same columns stack.
counted as (
    select
        *,
        row_number() over (
            partition by layout_id, record_id, event, repeat_instrument, instance order by source_row_id
        ) as occurrence
    from numbered
)

select
    * exclude (occurrence),
    if(
        record_id is null,
        source_row_id,
        min(source_row_id) over (partition by record_id, event, repeat_instrument, instance, occurrence)
    ) as row_id,
    -- A row without an id is a patient of its own.
    if(record_id is null, source_row_id, min(source_row_id) over (partition by record_id)) as patient_id
from counted
