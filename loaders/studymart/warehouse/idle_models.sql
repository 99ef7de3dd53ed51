-- The tags of the models to which this study gives no work. dbt_project.yml gives the tags.
select 'needs_redcap' from raw.study where source != 'redcap'
union all
select 'needs_study_table' from raw.study where source = 'redcap'
union all
select 'needs_logic' where not exists (from raw.expressions) and not exists (from raw.derived)
union all
select 'needs_derived' where not exists (from raw.derived)
union all
select 'needs_groups' where not exists (from raw.group_members)
union all
select 'needs_cut' where not exists (from raw.cut)
union all
select 'needs_sites' where not exists (from raw.columns where role = 'site')
