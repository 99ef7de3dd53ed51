-- R writes a blank as NA. Where NA is also a code, such as "NA, North America", this model tells the two apart.
with files as (
    select * from {{ source('raw', 'na_files') }}
),

columns as (
    select * from {{ source('raw', 'na_columns') }}
),

na_rows as (
    select * from {{ source('raw', 'na_rows') }}
),

-- A file that has the code in quotes has told it from a blank, so every NA without quotes is a blank.
quoting as (
    select file_number, bool_and(len(quoted_places) = 0) as is_doubtful
    from na_rows
    group by file_number
),

forms as (
    select
        columns.file_number,
        columns.form,
        quoting.is_doubtful,
        -- With one form and no status, nothing can show that a row is not that form's.
        files.n_forms = 1 and not files.has_statuses and not files.has_events as is_on_every_row,
        list(columns.place order by columns.place) as places
    from columns
    inner join files on columns.file_number = files.file_number
    inner join quoting on columns.file_number = quoting.file_number
    group by all
),

-- NA is the code on a form that holds something else. Elsewhere it would start a form that nobody has opened.
row_forms as (
    select
        na_rows.file_number,
        na_rows.row_number,
        forms.form,
        forms.is_doubtful,
        forms.is_doubtful and (forms.is_on_every_row or list_contains(na_rows.entered_forms, forms.form)) as has_code,
        forms.places,
        na_rows.quoted_places
    from na_rows
    inner join forms on na_rows.file_number = forms.file_number
)

select
    file_number,
    row_number,
    is_doubtful,
    coalesce(list(form order by form) filter (has_code), []) as forms_with_code,
    list_filter(
        coalesce(flatten(list(places order by form) filter (not has_code)), []),
        lambda place: not list_contains(quoted_places, place)
    ) as blank_places
from row_forms
group by file_number, row_number, is_doubtful, quoted_places
