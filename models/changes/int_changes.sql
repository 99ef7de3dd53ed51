-- One row per change since the cut, with what the report and the app need besides the columns of `changes`.
with variables as (
    select * from {{ ref('int_change_variables') }}
),

pairs as (
    select
        pairs.pair_id,
        coalesce(new_rows.record_id, old_rows.record_id) as record_id,
        coalesce(new_rows.site, old_rows.site) as site,
        coalesce(new_rows.event, old_rows.event) as event,
        coalesce(new_rows.instance, old_rows.instance) as instance,
        old_rows.event as old_event,
        old_rows.instance as old_instance,
        old_rows.site as old_site,
        new_rows.site as new_site,
        old_rows.row_id is not null and new_rows.row_id is not null
        and coalesce(old_rows.site_key, '') != coalesce(new_rows.site_key, '') as has_moved
    from {{ ref('int_change_pairs') }} as pairs
    left join {{ ref('int_change_rows') }} as old_rows on pairs.old_row_id = old_rows.row_id
    left join {{ ref('int_change_rows') }} as new_rows on pairs.new_row_id = new_rows.row_id
),

site_variable as (
    select min(variable_id) as variable_id from variables
    where role = 'site' and is_shared
),

-- A patient who moves to another site does so once, not on every row.
moves as (
    select distinct
        pairs.record_id,
        pairs.site,
        site_variable.variable_id,
        pairs.old_site as old_value,
        pairs.new_site as new_value,
        case
            when pairs.old_site is null then 'value_added'
            when pairs.new_site is null then 'value_cleared'
            else 'value_changed'
        end as kind
    from pairs
    cross join site_variable
    where pairs.has_moved
),

all_changes as (
    select
        pairs.* exclude (pairs.pair_id, pairs.old_site, pairs.new_site, pairs.has_moved),
        differences.* exclude (differences.pair_id)
    from {{ ref('int_change_differences') }} as differences
    inner join pairs on differences.pair_id = pairs.pair_id
    union all by name
    select * from moves
    union all by name
    select * exclude (is_old, row_ids) from {{ ref('int_added_or_removed') }}
)

select
    all_changes.* exclude (all_changes.variable_id),
    variables.new_name as name,
    variables.field,
    events.label as event_label,
    coalesce(forms.label, labelled.section, labelled.instrument) as form_label,
    labelled.label as field_label,
    coalesce(variables.is_box, false) as is_box,
    coalesce(variables.is_identifier, false) as is_identifier,
    -- A calculation, a timestamp or a form's status moves along with the edits that matter.
    all_changes.kind in ('value_changed', 'value_cleared', 'form_removed', 'visit_removed', 'record_removed')
    and (variables.is_calculated or variables.role in ('status', 'timestamp')) is not true as alters_old_data,
    row_number() over (
        order by
            try_cast(all_changes.record_id as double), all_changes.record_id, all_changes.event is not null,
            events.position, all_changes.event, forms.position nulls first, all_changes.instance nulls first,
            all_changes.variable_id nulls first, all_changes.kind, all_changes.old_value, all_changes.new_value
    ) as position
from all_changes
left join variables on all_changes.variable_id = variables.variable_id
left join {{ ref('int_variables') }} as labelled on all_changes.variable_id = labelled.variable_id
left join {{ ref('int_events') }} as events on all_changes.event = events.event
left join {{ ref('stg_forms') }} as forms on all_changes.form = forms.form
