"""Rows of text as a CSV file, each cell as it is. A file for a spreadsheet needs `publish.formats.csv_files`."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path

from studymart.whole_files import whole_file


def write_rows(
    path: Path,
    rows: Iterable[Sequence[str]],
    *,
    encoding: str = "utf-8",
    line_end: str = "\r\n",
    is_private: bool = True,
) -> None:
    """The file appears whole or not at all. Bytes that were read as surrogates are written as they were."""
    with (
        whole_file(path, is_private=is_private) as draft,
        draft.open("w", encoding=encoding, errors="surrogateescape", newline="") as file,
    ):
        csv.writer(file, lineterminator=line_end).writerows(rows)
