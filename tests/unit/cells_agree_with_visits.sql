-- `cells` and the wide tables show the same in every cell of a patient, blanks included.
-- Sums of hashes stand in for a join of millions of cells. Names only are returned, never values.
{{ depends_on_wide_tables() }}
{% set tables = query_rows(
    "select table_name, list(name) as names from " ~ ref('data_dictionary') ~ " group by table_name"
) %}

with variables as (
    select name, form from {{ ref('int_variables') }}
    where not is_key
),

wide_cells as (
    select cast(null as bigint) as row_order, cast(null as varchar) as field, cast(null as varchar) as value
    {% for table in tables %}
    union all
    select
        row_order,
        unnest([{% for name in table.names %}{{ literal(name) }}, {% endfor %}]) as field,
        unnest(contents) as value
    from (
        select
            row_number() over () as row_order,
            [{% for name in table.names %}{{ quoted(name) }}, {% endfor %}] as contents
        from {{ wide_table_ref(table.table_name) }}
    )
    {% endfor %}
),

-- `cells` leaves out the forms that a row does not have.
from_visits as (
    select
        wide_cells.field,
        sum(hash(study_rows.record_id, nullif(study_rows.event, ''), study_rows.instance, wide_cells.value)) as checksum
    from wide_cells
    inner join variables on wide_cells.field = variables.name
    inner join {{ ref('int_rows') }} as study_rows on wide_cells.row_order = study_rows.row_order
    semi join {{ ref('int_row_forms') }} as forms on study_rows.row_id = forms.row_id and variables.form = forms.form
    group by wide_cells.field
),

from_cells as (
    select field, sum(hash(record_id, event, instance, value)) as checksum from {{ ref('cells') }}
    group by field
)

select variables.name
from variables
left join from_visits on variables.name = from_visits.field
left join from_cells on variables.name = from_cells.field
where from_visits.checksum is distinct from from_cells.checksum
