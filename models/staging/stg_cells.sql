-- One row per source cell that is not blank. Every later rule works on these, so none depends on the export's width.
{{ config(materialized='direct_table') }}
{% set space = '[\\s\\pZ\\x{200b}\\x{feff}]' %}

-- SAS and Stata write a blank as a dot. A study that lists the dot under `missing_codes` keeps it as that code.
with dots as (
    select study.source = 'audit' and codes.code is null as are_blank
    from {{ source('raw', 'study') }} as study
    left join {{ source('raw', 'missing_codes') }} as codes on codes.code = '.'
),

-- Materialized, since DuckDB would leave a table of this few rows to one thread.
source_rows as materialized (
    select
        source_rows.source_row_id,
        files.column_offset,
        files.na_is_blank,
        files.na_is_blank and (select bool_and(dots.are_blank) from dots) as dot_is_blank,
        replace(source_rows.cells, chr(13) || chr(10), chr(10)) as cells
    from {{ source('raw', 'rows') }} as source_rows
    inner join {{ source('raw', 'files') }} as files on source_rows.file_id = files.file_id
),

-- Few rows have white space around a cell, and looking for it is far cheaper than trimming every cell.
trimmed as (
    select
        * exclude (cells),
        if(
            regexp_matches(cells, '(^|\x1f){{ space }}|{{ space }}(\x1f|$)'),
            regexp_replace(cells, '^{{ space }}+|{{ space }}*(\x1f){{ space }}*|{{ space }}+$', '\1', 'g'),
            cells
        ) as cells
    from source_rows
),

split as (
    select
        source_row_id,
        column_offset,
        na_is_blank,
        dot_is_blank,
        string_split(cells, chr(31)) as cells
    from trimmed
),

cells as (
    select
        source_row_id,
        na_is_blank,
        dot_is_blank,
        unnest(generate_series(column_offset + 1, column_offset + len(cells))) as column_id,
        unnest(cells) as value
    from split
)

select
    source_row_id,
    cast(column_id as integer) as column_id,
    value
from cells
where value != '' and not (na_is_blank and value = 'NA') and not (dot_is_blank and value = '.')
