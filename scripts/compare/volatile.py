"""What may differ between two runs of the same code."""

import math
import re
from collections.abc import Collection
from fnmatch import fnmatch

from compare.recorder.recording import Cell, Table

# These promise no order of their rows.
UNORDERED = ("table history.*", "table main.cells", "table analysis.missing_reasons", "output/cuts/*.parquet")
NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")
SECONDS = re.compile(r'^( {4}"(?:load|build|write|report)": )[\d.]+')
PROGRESS = re.compile(r"\(step \d of \d\): .* \.\.\.$")
TOLERANCE = 1e-9


def is_ordered(name: str) -> bool:
    return not any(fnmatch(name, pattern) for pattern in UNORDERED)


def steadied(name: str, table: Table, days: Collection[str]) -> Table:
    """Of dates it masks only the days on which the sides were recorded, so that those in the data are compared."""
    clock = re.compile(rf"(?:{'|'.join(days)})(?:[T ]\d\d:?\d\d(?::?\d\d(?:\.\d+)?)?(?:Z|\+00(?::00)?)?)?")
    rows = [[cell and clock.sub("<now>", cell) for cell in row] for row in table.rows]
    for ending, steady in BY_ENDING.items():
        if name.endswith(ending):
            rows = [[line] for line in steady([row[0] or "" for row in rows])]
    return Table(table.columns, rows)


def _without_progress(lines: list[str]) -> list[str]:
    """A step that is slow says how far it has come."""
    return [line for line in lines if not PROGRESS.search(line)]


def _without_seconds(lines: list[str]) -> list[str]:
    return [SECONDS.sub(r"\1<seconds>", line) for line in lines]


def _with_sorted_charts(lines: list[str]) -> list[str]:
    """A chart draws sites of the same score in any order."""
    steady: list[str] = []
    starts = []
    for line in lines:
        if line.startswith("<svg"):
            starts.append(len(steady))
        elif line.startswith("</svg") and starts:
            start = starts.pop()
            steady[start:] = sorted(steady[start:])
        # Of two sites at one point, either may get the first place for its name.
        steady.append(re.sub(r'(?<=^<text class="named") [^>]*', "", line))
    return steady


BY_ENDING = {"standard output": _without_progress, "summary.json": _without_seconds, ".html": _with_sorted_charts}


def is_same(before: Cell, after: Cell) -> bool:
    """Equal but for the last digits of a fraction, which depend on the order of a sum."""
    if before == after or before is None or after is None:
        return before == after
    old, new = NUMBER.split(before), NUMBER.split(after)
    return old[::2] == new[::2] and all(map(_is_noise, old[1::2], new[1::2]))


def _is_noise(before: str, after: str) -> bool:
    # 1.5 and 1.50 are two spellings, which is a difference.
    old, new = float(before), float(after)
    return before == after or (old != new and math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=TOLERANCE))
