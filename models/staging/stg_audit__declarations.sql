-- One row per column of an SPSS, Stata or SAS file, with the type that its storage and its value labels give it.
with declared_values as (
    select * from {{ source('raw', 'declared_values') }}
),

answers as (
    select
        column_id,
        try_cast(code as double) as number,
        number - lag(number) over (partition by column_id order by number) as step,
        {{ truth('label') }} as truth
    from declared_values
    where not is_missing
),

labels as (
    select
        column_id,
        count(*) as n_labels,
        min(number) as lowest,
        max(number) as highest,
        coalesce(min(step) > 1, false) as labels_only_some_points,
        count(*) = 2 and count(distinct truth) = 2 as is_yes_or_no
    from answers
    group by column_id
),

usage as (
    select
        cells.column_id,
        count(*) as n_cells,
        count(*) filter (declared_values.code is null) as n_unlabelled,
        count(distinct cells.value) filter (declared_values.code is null) as n_unlabelled_values,
        count(*) filter (
            declared_values.code is null and try_cast(cells.value as double) between labels.lowest and labels.highest
        ) as n_between_labels
    from {{ ref('stg_cells') }} as cells
    inner join labels on cells.column_id = labels.column_id
    left join declared_values on cells.column_id = declared_values.column_id and cells.value = declared_values.code
    where declared_values.is_missing is not true
    group by cells.column_id
),

-- The labels list the choices, unless they mark the ends of a scale or a few special values of a measurement.
coded as (
    select labels.column_id, labels.is_yes_or_no
    from labels
    left join usage on labels.column_id = usage.column_id
    where coalesce(usage.n_unlabelled, 0) = 0
        or (
            labels.n_labels > 1
            and usage.n_unlabelled <= greatest(1, usage.n_cells / 5)
            and usage.n_unlabelled_values <= labels.n_labels
            and not (labels.labels_only_some_points and usage.n_between_labels > 0)
        )
)

select
    columns.column_id,
    columns.label,
    columns.choices,
    coalesce(columns.stored_as = 'text', false) as is_stored_as_text,
    coded.column_id is not null and coalesce(columns.stored_as, 'text') in ('numeric', 'text') as lists_choices,
    case
        when lists_choices then if(coded.is_yes_or_no, 'binary', 'categorical')
        when not is_stored_as_text then columns.stored_as
    end as data_type
from {{ source('raw', 'declared_columns') }} as columns
left join coded on columns.column_id = coded.column_id
