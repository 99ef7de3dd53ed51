-- What differs from the cut in the dictionary. Each is told once, and is no change of the patients' data.
{% set aspects = ['label', 'form', 'field_type', 'data_type', 'validation', 'choices', 'minimum', 'maximum',
    'branching_logic', 'calculation', 'is_required', 'is_identifier'] %}

with variables as (
    select variables.*, 'the cut ''' || cut.name || '''' as the_cut
    from {{ ref('int_change_variables') }} as variables
    cross join {{ ref('stg_cut') }} as cut
),

-- REDCap's own columns come and go with the way of exporting, and matter only where they name the site.
fields as (
    select
        the_cut,
        field,
        form,
        bool_and(old_name is null) as is_new,
        bool_and(new_name is null) as is_gone,
        string_agg(old_name, ', ' order by old_name) filter (new_name is null) as lost_boxes,
        string_agg(new_name, ', ' order by new_name) filter (old_name is null) as new_boxes,
        min(old_name) filter (is_renamed) as old_name
    from variables
    where is_same_study and (role is null or role in ('site', 'visit_date'))
    group by the_cut, field, form
),

one_sided as (
    select
        *,
        form is not null and count(*) over same_form > 1
        and (bool_and(is_new) over same_form or bool_and(is_gone) over same_form) as is_whole_form
    from fields
    window same_form as (partition by form)
    qualify is_new or is_gone
),

aspects as (
    select
        variables.field,
        variables.the_cut,
        old_variables.data_type as old_type,
        new_variables.data_type as new_type,
        new_variables.field_type is not null as is_form_field,
        unnest([
            {% for aspect in aspects %}
            {
                'aspect': '{{ aspect }}',
                'was': cast(old_variables.{{ aspect }} as varchar),
                'has_become': cast(new_variables.{{ aspect }} as varchar)
            },
            {% endfor %}
        ], recursive := true) -- noqa: AL03
    from variables
    inner join {{ ref('stg_cut__variables') }} as old_variables on variables.old_name = old_variables.name
    inner join {{ ref('int_cut_variables') }} as new_variables on variables.new_name = new_variables.name
    where variables.is_compared and variables.role is null
),

redefined as (
    select
        field,
        the_cut,
        list_sort(list(distinct case aspect
            when 'data_type' then 'type (' || old_type || ' then, ' || new_type || ' now)'
            when 'is_required' then 'being required'
            when 'is_identifier' then 'being an identifier'
            else replace(aspect, '_', ' ')
        end)) as names
    from aspects
    where regexp_replace(coalesce(was, ''), '\s', '', 'g') != regexp_replace(coalesce(has_become, ''), '\s', '', 'g')
        -- A study table has labels and choices in one file format and none in another.
        and (is_form_field or (aspect != 'label' and (aspect != 'choices' or was != has_become)))
    group by field, the_cut
)

select
    if(is_new, 'field_new', 'field_not_exported') as kind,
    if(is_whole_form, form, field) as subject,
    if(is_whole_form, 'This form, with ' || count(*) || ' fields, ', 'This field ')
    || if(is_new, 'is not in ' || the_cut, 'is in ' || the_cut || ', but is no longer exported')
    || '. Its values are not counted as changes.' as message
from one_sided
group by is_new, is_whole_form, subject, the_cut
union all
select
    'dictionary_changed' as kind,
    fields.field as subject,
    'Since ' || fields.the_cut || ', this field has changed in: ' || concat_ws(
        ', ',
        'name (' || fields.old_name || ' then)',
        array_to_string(redefined.names, ', '),
        'boxes no longer exported (' || fields.lost_boxes || ')',
        'new boxes (' || fields.new_boxes || ')'
    ) || '.' as message
from fields
left join redefined on fields.field = redefined.field
where not fields.is_new and not fields.is_gone
    and coalesce(fields.old_name, fields.lost_boxes, fields.new_boxes, redefined.field) is not null
union all
select distinct
    'cut_not_compared' as kind,
    cut.name as subject,
    'The cut ''' || cut.name || ''' shares too few fields with this export to be of the same study, '
    || 'so no changes are listed.' as message
from variables
cross join {{ ref('stg_cut') }} as cut
where not variables.is_same_study
