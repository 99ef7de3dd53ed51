-- One row per table in the schema `forms`. `studymart load` writes a model for each, as only it knows their number.
{% for name in listed_by_load('forms') %}
-- depends_on: {{ ref('study', name) }}
{% endfor %}
with tables as (
    select distinct form as table_name, form, false as is_group from {{ ref('int_variables') }}
    where form != ''
    union all
    select distinct members.table_name, members.form, true as is_group
    from {{ ref('stg_group_members') }} as members
    semi join {{ ref('int_group_columns') }} as group_columns on members.table_name = group_columns.table_name
),

table_rows as (
    select form as table_name from {{ ref('int_forms_with_data') }}
    union all
    select table_name from {{ ref('int_group_rows') }}
)

select
    tables.table_name,
    tables.form,
    forms.label as form_label,
    tables.is_group,
    count(table_rows.table_name) as n_rows
from tables
inner join {{ ref('stg_forms') }} as forms on tables.form = forms.form
left join table_rows on tables.table_name = table_rows.table_name
group by all
order by min(forms.position), tables.table_name
