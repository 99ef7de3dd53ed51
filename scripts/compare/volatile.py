"""What may differ between two runs of the same code."""

import math
import re
from collections.abc import Callable, Collection
from fnmatch import fnmatch

from compare.recorder.recording import Cell

# These promise no order of their rows.
UNORDERED = ("table history.*", "table main.cells", "table analysis.missing_reasons", "output/cuts/*.parquet")
NUMBER = re.compile(r"(-?\d+\.\d+(?:e[-+]?\d+)?)")
SECONDS = re.compile(r'(?<=^    ")(?:load|build|write|report)": [\d.]+')
TOLERANCE = 1e-9


def is_ordered(name: str) -> bool:
    return not any(fnmatch(name, pattern) for pattern in UNORDERED)


def mask_of(name: str, days: Collection[str]) -> Callable[[Cell], Cell]:
    """Of dates it masks only the days on which the sides were recorded, so that those in the data are compared."""
    clock = re.compile(rf"(?:{'|'.join(days)})(?:[T ]\d\d:?\d\d(?::?\d\d(?:\.\d+)?)?(?:Z|\+00(?::00)?)?)?")
    if name.endswith("summary.json"):
        return lambda cell: cell and SECONDS.sub("<seconds>", clock.sub("<now>", cell))
    return lambda cell: cell and clock.sub("<now>", cell)


def is_same(before: Cell, after: Cell) -> bool:
    """Equal but for the last digits of a fraction, which depend on the order of a sum."""
    if before == after or before is None or after is None:
        return before == after
    old, new = NUMBER.split(before), NUMBER.split(after)
    return old[::2] == new[::2] and all(map(_is_noise, old[1::2], new[1::2]))


def _is_noise(before: str, after: str) -> bool:
    # 1.5 and 1.50 are two spellings, which is a difference.
    old, new = float(before), float(after)
    return before == after or (old != new and math.isclose(old, new, rel_tol=TOLERANCE, abs_tol=TOLERANCE**1.5))
