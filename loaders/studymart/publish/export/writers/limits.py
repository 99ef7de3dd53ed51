"""What the writers share in keeping to a format's limits."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from studymart.publish.export.model import Table

MOST_NAMES_IN_A_NOTE = 5


def narrow_parts(table: Table, most_columns: int) -> Iterator[Table]:
    """A table that is too wide, in parts that each start with its keys. A study's own model has its first column."""
    if len(table.variables) <= most_columns:
        yield table
        return
    keys = table.keys or [table.variables[0]]
    others = [variable for variable in table.variables if variable not in keys]
    room = most_columns - len(keys)
    for start in range(0, len(others), room):
        yield replace(table, variables=(*keys, *others[start : start + room]))


def some_of(names: Sequence[str]) -> str:
    shown, n_more = ", ".join(names[:MOST_NAMES_IN_A_NOTE]), len(names) - MOST_NAMES_IN_A_NOTE
    return f"{shown} and {n_more:,} more" if n_more > 0 else shown
