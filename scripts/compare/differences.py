"""The differences between two recordings, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from compare.recorder.recording import Cell, Recording, Table
from compare.volatile import is_ordered, is_same, steadied

Row = tuple[Cell, ...]
WIDTH = 160


def differences(base: Recording, tree: Recording, max_rows: int = 5) -> list[str]:
    """A difference that lasts through several steps is listed at the first."""
    days = {*base.days, *tree.days}
    lines, seen = [], set()
    for step in base.steps | tree.steps:
        if step not in base.steps or step not in tree.steps:
            lines.append(f"{step}: this step is only in the {'base' if step in base.steps else 'tree'}")
            continue
        before, after = base.steps[step], tree.steps[step]
        for name in before | after:
            if before.get(name) == after.get(name):
                continue
            if name in before and name in after:
                old, new = (steadied(name, side[name], days) for side in (before, after))
                found = tuple(_of_table(old, new, is_ordered(name), max_rows))
            else:
                found = (f"only in the {'base' if name in before else 'tree'}",)
            if found and (name, found) not in seen:
                seen.add((name, found))
                lines += [f"{step}: {name}", *(f"    {line}" for line in found)]
    return lines


def _of_table(base: Table, tree: Table, has_order: bool, limit: int) -> Iterator[str]:
    yield from _of_columns(base.columns, tree.columns)
    columns = [name for name in base.columns if name in tree.columns]
    before, after = (_rows(table, columns) for table in (base, tree))
    if len(before) == len(after) and all(map(_is_same_row, before, after)):
        return
    gone, come = _unmatched(before, after), _unmatched(after, before)
    if len(gone) == len(come) and all(map(_is_same_row, sorted(gone, key=repr), sorted(come, key=repr))):
        if has_order:
            place = list(map(_is_same_row, before, after)).index(False)
            yield f"the rows are in another order, from row {place + 1}"
        return
    if "issue_id" in columns:
        old, new = ({str(row[columns.index("issue_id")]) for row in rows} for rows in (before, after))
        for side, ids in (("base", old - new), ("tree", new - old)):
            if ids:
                yield f"issue ids only in the {side} ({len(ids)}): {' '.join(sorted(ids)[:limit])}"
    yield from _of_rows(columns, gone, come, limit)


def _of_columns(base: dict[str, str], tree: dict[str, str]) -> Iterator[str]:
    for name in base | tree:
        if name not in base or name not in tree:
            yield f"column {name} is only in the {'base' if name in base else 'tree'}"
        elif base[name] != tree[name]:
            yield f"column {name}: type {base[name]} -> {tree[name]}"
    if [name for name in base if name in tree] != [name for name in tree if name in base]:
        yield "the columns are in another order"


def _of_rows(columns: Sequence[str], gone: Sequence[Row], come: Sequence[Row], limit: int) -> Iterator[str]:
    if len(gone) != len(come):
        for side, rows in (("base", gone), ("tree", come)):
            if rows:
                yield f"rows only in the {side}: {len(rows)}"
                yield from (f"  {_shown(row)}" for row in rows[:limit])
        return
    pairs = [(old, new) for old, new in zip(gone, come, strict=True) if not _is_same_row(old, new)]
    yield f"rows that differ: {len(pairs)}"
    for old, new in pairs[:limit]:
        cells = [_change(*cell) for cell in zip(columns, old, new, strict=True) if not is_same(*cell[1:])]
        start = f"[{_shown(old[:3])}] " if len(columns) > 1 else ""
        yield f"  {start}{'; '.join(cells[:limit])}{'; ...' * (len(cells) > limit)}"


def _rows(table: Table, columns: Sequence[str]) -> list[Row]:
    place_of = {name: place for place, name in enumerate(table.columns)}
    return [tuple(row[place_of[name]] for name in columns) for row in table.rows]


def _is_same_row(before: Row, after: Row) -> bool:
    return before == after or all(map(is_same, before, after))


def _unmatched(rows: Sequence[Row], others: Sequence[Row]) -> list[Row]:
    left, unmatched = Counter(others), []
    for row in rows:
        left[row] -= 1
        if left[row] < 0:
            unmatched.append(row)
    return unmatched


def _change(column: str, before: Cell, after: Cell) -> str:
    parting = (place for place, (old, new) in enumerate(zip_longest(before or "", after or "")) if old != new)
    start = max(0, next(parting, 0) - WIDTH // 2)
    old, new = (cell and cell[start : start + WIDTH] for cell in (before, after))
    return f"{column}: {old!r} -> {new!r}"


def _shown(row: Row) -> str:
    return " | ".join("NULL" if cell is None else cell for cell in row)[: 2 * WIDTH]
