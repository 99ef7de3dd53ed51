"""CSV files of a download. Their form is known, so nothing is guessed, and bytes pass through unchanged."""

import csv
import os
from collections.abc import Iterator
from pathlib import Path

from studymart.sources.files.limits import MAX_CELL_CHARACTERS

csv.field_size_limit(MAX_CELL_CHARACTERS)


def private(path: str, flags: int) -> int:
    """An opener for files that only their owner may read."""
    return os.open(path, flags, 0o600)


def read_rows(path: Path) -> Iterator[list[str]]:
    """The header, then the rows."""
    with path.open(encoding="utf-8-sig", errors="surrogateescape", newline="") as file:
        yield from (row for row in csv.reader(file, strict=True) if len(row) > 1 or "".join(row).strip())
