-- One row per round that was sent, and the step that took it back, if one did.
select rounds.*, undos.step as undo_step, undos.round is not null as is_undone
from {{ source('history', 'rounds') }} as rounds
left join {{ source('history', 'undos') }} as undos on rounds.round = undos.round
