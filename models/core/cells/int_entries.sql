-- One row per source cell that is not blank, under its row and variable, with labels turned into codes.
{{ config(materialized='portable_view') }}

with cells as (
    select * from {{ ref('stg_cells') }}
),

columns as (
    select * from {{ ref('stg_columns') }}
),

source_rows as (
    select source_row_id, row_id from {{ ref('int_source_rows') }}
),

recodings as (
    select column_id, value, code from {{ ref('stg_redcap__codes') }}
    where code != value
    union all
    select column_id, value, name as code from {{ ref('stg_key_spellings') }}
)

select
    source_rows.row_id,
    cells.column_id,
    columns.variable_id,
    columns.has_rivals,
    columns.has_idle_zeros,
    coalesce(recodings.code, cells.value) as value
from cells
inner join columns on cells.column_id = columns.column_id
inner join source_rows on cells.source_row_id = source_rows.source_row_id
left join recodings on cells.column_id = recodings.column_id and cells.value = recodings.value
