"""What the loaders have read, on its way to the `raw` schema."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any, Protocol

from studymart.errors import InputError, Notice

# A row lands as one text, its cells joined by the unit separator: the cost of a statement then does not grow with
# the export's width, and DuckDB stores it several times faster than a list.
SEPARATOR = "\x1f"
VISIBLE_SEPARATOR = "\u241f"
ROWS_BETWEEN_REPORTS = 5_000
ROW_COLUMNS = ("source_row_id", "file_id", "line", "cells")
# JSON is slow to write and to read, but Parquet's library is slow to import. So only full batches of rows are Parquet.
CHARACTERS_IN_A_BATCH = 16_000_000


class ModelReader(Protocol):
    def __call__(self, model: str, *columns: str) -> list[tuple[Any, ...]]:
        """Build a staging model from what has landed so far, and return its rows."""


class Landing:
    """Rows for the raw tables. Source rows go to files in batches; the small tables wait in memory."""

    def __init__(self, scratch: Path, on_rows: Callable[[int], object] = int) -> None:
        self._on_rows = on_rows
        self._scratch = scratch
        self._tables: dict[str, list[dict[str, Any]]] = defaultdict(list)
        self._row_ids = count(1)
        self.longest_line = 0
        self._rows: list[tuple[int, int, int, str]] = []
        self._n_characters = 0
        self._batches: list[Path] = []

    def add(self, table: str, **row: Any) -> None:
        self._tables[table].append(row)

    def notice(self, kind: str, subject: str, message: str) -> None:
        self.add("notices", **Notice(kind, subject, message)._asdict())

    def add_rows(self, file_id: int, file_name: str, rows: Iterable[tuple[int, list[str]]]) -> int:
        """Spool a file's rows and count them."""
        total = 0
        for line, cells in rows:
            text = SEPARATOR.join(cells)
            if text.count(SEPARATOR) >= len(cells):
                text = SEPARATOR.join(cell.replace(SEPARATOR, VISIBLE_SEPARATOR) for cell in cells)
                message = f"Line {line} holds the control character U+001F; it is kept as {VISIBLE_SEPARATOR}."
                self.notice("control_character", file_name, message)
            self._rows.append((next(self._row_ids), file_id, line, text))
            self._n_characters += len(text)
            if self._n_characters >= CHARACTERS_IN_A_BATCH:
                self._write_batch()
            total += 1
            if total % ROWS_BETWEEN_REPORTS == 0:
                self._on_rows(total)
        return total

    def take_batches(self) -> list[Path]:
        """The Parquet files of source rows since the last call. `take_spools` has the rows that follow them."""
        batches, self._batches = self._batches, []
        return batches

    def take_spools(self) -> Iterator[tuple[str, Path]]:
        """Each table with a file of JSON lines: all that was added to it since the last call."""
        tables = {"rows": [dict(zip(ROW_COLUMNS, row, strict=True)) for row in self._take_rows()], **self._tables}
        self._tables.clear()
        for table, rows in tables.items():
            with self._spool(table).open("w", encoding="ascii") as spool:
                for row in rows:
                    self.longest_line = max(self.longest_line, spool.write(json.dumps(row, default=str) + "\n"))
            yield table, self._spool(table)
            self._spool(table).unlink()

    def _take_rows(self) -> list[tuple[int, int, int, str]]:
        rows, self._rows, self._n_characters = self._rows, [], 0
        return rows

    def _write_batch(self) -> None:
        from studymart.sources.parquet_rows import write_parquet

        self._batches.append(self._scratch / f"rows_{len(self._batches)}.parquet")
        write_parquet(self._take_rows(), ROW_COLUMNS, self._batches[-1])

    def _spool(self, table: str) -> Path:
        return self._scratch / f"{table}.jsonl"


def no_rows_error(file_name: str) -> InputError:
    return InputError(f"{file_name}: the file has a header but no rows. Export it again with the data.")
