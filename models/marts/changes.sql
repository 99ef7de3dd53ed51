-- One row per change between a cut and today's data. Empty where there is no cut.
select
    changes.record_id,
    changes.site,
    changes.event,
    changes.form,
    changes.instance,
    changes.name as field,
    changes.old_value,
    changes.new_value,
    changes.kind,
    answers.query_id
from {{ ref('int_changes') }} as changes
left join {{ ref('int_change_answers') }} as answers on changes.position = answers.position
order by changes.position
