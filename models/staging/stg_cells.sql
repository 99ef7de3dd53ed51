-- One row per source cell that is not blank. Every later rule works on these, so none depends on the export's width.
{{ config(materialized='direct_table') }}
{{ refuse_earlier_load() }}
{% set space = '[\\s\\pZ\\x{200b}\\x{feff}]' %}

-- In a study table, R writes a blank as NA, and SAS and Stata as a dot. A file that declares its columns, as those of
-- SPSS do, has blanks of its own. A study that lists the dot under `missing_codes` keeps it as that code.
with files as (
    select
        files.file_id,
        files.file_number,
        files.row_offset,
        files.column_offset,
        study.source = 'audit' and not files.declares_columns as na_is_blank,
        na_is_blank and codes.code is null as dot_is_blank
    from {{ source('raw', 'files') }} as files
    cross join {{ source('raw', 'study') }} as study
    left join {{ source('raw', 'missing_codes') }} as codes on codes.code = '.'
),

-- The cells of a REDCap export in which NA could be a code, but is a blank.
blank_nas as (
    select
        files.row_offset + na_codes.row_number as source_row_id,
        files.column_offset + unnest(na_codes.blank_places) as column_id
    from {{ ref('stg_redcap__na_codes') }} as na_codes
    inner join files on na_codes.file_number = files.file_number
),

-- The columns that a report gets back follow its own.
instances as (
    select file_number, row_number, concat_ws(chr(31), '', repeat_instrument, repeat_instance) as further_cells
    from {{ ref('stg_redcap__instances') }}
),

-- Materialized, since DuckDB would leave a table of this few rows to one thread.
source_rows as materialized (
    select
        source_rows.source_row_id,
        files.column_offset,
        files.na_is_blank,
        files.dot_is_blank,
        replace(source_rows.cells || coalesce(instances.further_cells, ''), chr(13) || chr(10), chr(10)) as cells
    from {{ source('raw', 'rows') }} as source_rows
    inner join files on source_rows.file_id = files.file_id
    left join instances
        on files.file_number = instances.file_number
        and source_rows.source_row_id - files.row_offset = instances.row_number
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
    cells.source_row_id,
    cast(cells.column_id as integer) as column_id,
    cells.value
from cells
anti join blank_nas
    on cells.source_row_id = blank_nas.source_row_id and cells.column_id = blank_nas.column_id and cells.value = 'NA'
where cells.value != ''
    and not (cells.na_is_blank and cells.value = 'NA')
    and not (cells.dot_is_blank and cells.value = '.')
