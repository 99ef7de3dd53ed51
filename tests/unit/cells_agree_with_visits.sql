-- `cells` and the wide tables show the same in every cell of a patient, blanks included. Only names are returned.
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
        study_rows.record_id,
        nullif(study_rows.event, '') as event,
        study_rows.instance,
        wide_cells.field,
        wide_cells.value
    from wide_cells
    inner join variables on wide_cells.field = variables.name
    inner join {{ ref('int_rows') }} as study_rows on wide_cells.row_order = study_rows.row_order
    semi join {{ ref('int_row_forms') }} as forms on study_rows.row_id = forms.row_id and variables.form = forms.form
),

from_cells as (
    select record_id, event, instance, field, value from {{ ref('cells') }}
    where field in (select variables.name from variables)
),

only_in_visits as (
    select * from from_visits
    except all
    select * from from_cells
),

only_in_cells as (
    select * from from_cells
    except all
    select * from from_visits
)

select field from only_in_visits
union
select field from only_in_cells
