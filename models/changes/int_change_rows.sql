-- One row per row on either side, with its place and a fingerprint. Only rows without a twin need a closer look.
with study as (
    select
        study.has_forms,
        bool_or(coalesce(variables.role, '') = 'site' and variables.is_shared) as compares_sites
    from {{ ref('stg_study') }} as study
    inner join {{ ref('int_change_variables') }} as variables on variables.is_same_study
    group by study.has_forms
),

new_rows as (
    select * from {{ ref('int_cut_rows') }}
),

-- A patient's id gains the site when a second site begins to use the same ids, and loses it in an export of one site.
respelled_ids as (
    select old_rows.record_id as old_id, min(new_rows.record_id) as new_id
    from {{ ref('stg_cut__rows') }} as old_rows
    inner join new_rows on old_rows.id_at_site = new_rows.id_at_site and old_rows.site = new_rows.site
    where old_rows.record_id != new_rows.record_id
        and old_rows.id_at_site in (old_rows.record_id, new_rows.record_id)
    group by old_rows.record_id
    having count(distinct new_rows.record_id) = 1
),

both_sides as (
    select
        -old_rows.row_number as row_id,
        old_rows.* replace (coalesce(respelled_ids.new_id, old_rows.record_id) as record_id)
    from {{ ref('stg_cut__rows') }} as old_rows
    left join respelled_ids on old_rows.record_id = respelled_ids.old_id
    union all by name
    select * from new_rows
),

contents as (
    select
        row_id,
        sum(fingerprint) as fingerprint,
        sum(if(is_row_key, fingerprint, 0)) as row_key,
        bool_or(is_typed_in) as is_started,
        bool_or(is_typed_in and is_compared) as is_compared
    from {{ ref('int_change_cells') }}
    group by row_id
),

placed as (
    select
        both_sides.* exclude (both_sides.id_at_site, both_sides.standard_event, both_sides.is_instance_counted),
        both_sides.row_id < 0 as is_old,
        -- Each instance of a repeating event is a visit of its own.
        if(both_sides.repeating_form is null and not both_sides.is_instance_counted, both_sides.instance, null)
            as visit_instance,
        cast(to_json([both_sides.record_id, both_sides.standard_event, visit_instance || '']) as varchar) as visit,
        -- An instance that we counted shifts when its visit gains a row, so the row's key columns stand in for it.
        concat_ws(
            ':',
            visit,
            both_sides.repeating_form,
            if(both_sides.is_instance_counted, null, both_sides.instance),
            nullif(contents.row_key, 0)
        ) as place,
        coalesce(contents.fingerprint, 0) as fingerprint,
        -- A site is the same under its label and its unique name.
        if(study.compares_sites, regexp_replace(lower(both_sides.site), '\.0$|[^\pL\pN]', '', 'g'), null) as site_key,
        -- REDCap exports empty rows or not, as it is asked to. A study table's row is there because someone made it.
        not study.has_forms or contents.is_started is true as is_started,
        not study.has_forms or contents.is_compared is true as is_compared
    from both_sides
    cross join study
    left join contents on both_sides.row_id = contents.row_id
),

numbered as (
    select
        *,
        row_number() over (partition by place, fingerprint, site_key, is_old order by row_number) as copy_number
    from placed
)

select
    * exclude (copy_number),
    count(*) over (partition by place, fingerprint, site_key, copy_number) = 2 as has_twin
from numbered
