-- One row per variable of the cut or of today's export, with its counterpart on the other side. Empty without a cut.
with old_variables as (
    select * from {{ ref('stg_cut__variables') }}
),

new_variables as (
    select * from {{ ref('int_cut_variables') }}
    where exists (select 1 from {{ ref('stg_cut') }})
),

both_sides as (
    select true as is_old, name, title, form, role, label from old_variables
    union all
    select false as is_old, name, title, form, role, label from new_variables
),

-- The title comes first: the names of a study table's variables can depend on the order of its columns.
same_title as (
    select any_value(name) filter (is_old) as old_name, any_value(name) filter (not is_old) as new_name
    from both_sides
    group by title
    having count(*) = 2 and count(*) filter (is_old) = 1
),

without_same_title as (
    select both_sides.*
    from both_sides
    anti join same_title on both_sides.is_old and both_sides.name = same_title.old_name
    anti join same_title as same on not both_sides.is_old and both_sides.name = same.new_name
),

same_name as (
    select name as old_name, name as new_name
    from without_same_title
    group by name
    having count(*) = 2
),

-- What has lost its name, but is alone in having its label or role on its form, was renamed.
renamed as (
    select any_value(name) filter (is_old) as old_name, any_value(name) filter (not is_old) as new_name
    from without_same_title
    where name not in (select same_name.old_name from same_name) and coalesce(role, label, '') != ''
    group by form, coalesce(role, lower(label))
    having count(*) = 2 and count(*) filter (is_old) = 1
),

counterparts as (
    select *, false as is_renamed from same_title
    union all
    select *, false as is_renamed from same_name
    union all
    select *, true as is_renamed from renamed
),

paired as (
    select
        coalesce(new_variables.variable_id, -row_number() over (order by old_variables.name)) as variable_id,
        old_variables.name as old_name,
        new_variables.name as new_name,
        coalesce(new_variables.field, old_variables.field) as field,
        if(new_variables.name is null, old_variables.form, new_variables.form) as form,
        coalesce(new_variables.role, old_variables.role) as role,
        coalesce(counterparts.is_renamed, false) as is_renamed,
        counterparts.old_name is not null as is_shared,
        coalesce(new_variables.data_type != old_variables.data_type, false) as has_other_type,
        coalesce(new_variables.code, old_variables.code) is not null as is_box,
        coalesce(new_variables.calculation, old_variables.calculation) is not null as is_calculated,
        coalesce(new_variables.is_time_invariant, false) as is_time_invariant,
        -- A field that was an identifier at either time is masked.
        coalesce(new_variables.is_identifier or old_variables.is_identifier, false) as is_identifier
    from old_variables
    left join counterparts on old_variables.name = counterparts.old_name
    full join new_variables on counterparts.new_name = new_variables.name
),

-- A folder without queries may pass from one study to another, whose data is not compared with this one's.
overlap as (
    select
        2 * count(*) filter (is_shared and role is null)
        >= least(count(old_name) filter (role is null), count(new_name) filter (role is null)) as is_large
    from paired
)

select
    paired.*,
    overlap.is_large and cut.is_same_kind_of_export as is_same_study,
    is_same_study and paired.is_shared and coalesce(paired.role, '') != 'site' as is_compared,
    -- REDCap exports 0 for the boxes and the status of a form that nobody has opened.
    study.has_forms and (paired.is_box or coalesce(paired.role, '') = 'status') as has_idle_zeros,
    not paired.is_calculated and coalesce(paired.role, '') not in ('site', 'timestamp')
    and (paired.form is not null or not study.has_forms) as is_typed_in,
    coalesce(variables.key_part, '') = 'row' as is_row_key
from paired
cross join overlap
cross join {{ ref('stg_cut') }} as cut
cross join {{ ref('stg_study') }} as study
left join {{ ref('int_variables') }} as variables on paired.variable_id = variables.variable_id
