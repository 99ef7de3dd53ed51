-- One row per row that has no twin, with the row on the other side that it was or became. One of the two may be NULL.
with differing as (
    select
        row_id,
        place,
        is_old,
        row_number,
        count(*) over (partition by place) > 2 as is_crowded
    from {{ ref('int_change_rows') }}
    where not has_twin and record_id is not null
),

crowded_cells as (
    select differing.row_id, differing.place, differing.is_old, cells.fingerprint
    from {{ ref('int_change_cells') }} as cells
    inner join differing on cells.row_id = differing.row_id
    where differing.is_crowded and cells.is_compared
),

likenesses as (
    select old_cells.row_id as old_row_id, new_cells.row_id as new_row_id, count(*) as n_shared
    from crowded_cells as old_cells
    inner join crowded_cells as new_cells
        on old_cells.place = new_cells.place and old_cells.fingerprint = new_cells.fingerprint
    where old_cells.is_old and not new_cells.is_old
    group by old_cells.row_id, new_cells.row_id
),

-- Where duplicates share a place, two rows belong together if each is the other's closest.
closest as (
    select old_row_id, new_row_id
    from likenesses
    qualify row_number() over (partition by old_row_id order by n_shared desc, new_row_id asc) = 1
        and row_number() over (partition by new_row_id order by n_shared desc, old_row_id desc) = 1
),

others as (
    select *, row_number() over (partition by place, is_old order by row_number) as turn
    from differing
    where row_id not in (select unnest([closest.old_row_id, closest.new_row_id]) from closest)
),

pairs as (
    select old_row_id, new_row_id from closest
    union all
    select max(row_id) filter (is_old) as old_row_id, max(row_id) filter (not is_old) as new_row_id
    from others
    group by place, turn
)

select coalesce(new_row_id, old_row_id) as pair_id, old_row_id, new_row_id
from pairs
