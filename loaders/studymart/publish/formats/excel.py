"""All tables in one Excel workbook. Text is always text; what does not fit a sheet goes on to the next."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from xlsxwriter import Workbook

from studymart.publish.output.tables import Table, free_name
from studymart.warehouse.sql import identifier

WORKBOOK = "study.xlsx"
MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS, MAX_SHEET_NAME = 1_048_575, 16_384, 32_767, 31
# Excel counts a 29 February 1900 that never was, and has no dates before that year.
FIRST_DAY = (1900, 3)
CUT = " [cut]"
BLOCK_CELLS = 200_000
LEGEND = (
    "A shaded empty cell is blank at this visit; a plain empty cell is blank at all of the patient's visits.",
    "In adverse_events every blank is shaded; in the other tables a plain empty cell is simply blank.",
)


@dataclass(frozen=True)
class Part:
    """As much of a table as one sheet holds."""

    table: Table
    columns: list[str]
    first_row: int
    n_rows: int


def write_excel(db: duckdb.DuckDBPyConnection, tables: Sequence[Table], folder: Path) -> list[str]:
    """Returns what Excel's limits changed, which the first sheet says too."""
    notes = []
    # The sheets are spooled inside the private folder, since they hold patient data.
    with (
        TemporaryDirectory(dir=folder) as spool,
        Workbook(folder / WORKBOOK, {"constant_memory": True, "tmpdir": spool, "use_zip64": True}) as book,
    ):
        writer = SheetWriter(book)
        contents = book.add_worksheet("contents")
        contents.set_column(0, 1, 34)
        contents.set_column(2, 4, 12)
        contents.write_row(0, 0, ("Sheet", "Table", "First row", "Rows", "Columns"), writer.heading)
        taken = {"contents"}
        for table in tables:
            parts, n_cut = list(_parts(db, table)), 0
            for part in parts:
                name = free_name(table.title, MAX_SHEET_NAME, taken)
                n_cut += writer.write(name, part.columns, _rows(db, part))
                contents.write_row(
                    len(taken) - 1, 0, (name, table.title, part.first_row + 1, part.n_rows, len(part.columns))
                )
            if len(parts) > 1:
                notes.append(f"{table.title} is too large for one sheet and is spread over {len(parts)}.")
            if n_cut:
                notes.append(
                    f"{table.title} has text beyond Excel's {MAX_CHARACTERS:,} characters in {n_cut:,} of its cells. "
                    f"It ends in{CUT}; study.duckdb has it whole."
                )
        for row, text in enumerate((*notes, *LEGEND), start=len(taken) + 1):
            contents.write_string(row, 0, text)
    return [f"{WORKBOOK}: {note}" for note in notes]


def _parts(db: duckdb.DuckDBPyConnection, table: Table) -> Iterator[Part]:
    """Every part starts with the table's first column, the patient id."""
    first, *others = db.sql(f"from {table.sql}").columns
    (n_rows,) = db.sql(f"select count(*) from {table.sql}").fetchall()[0]
    for row in range(0, max(1, n_rows), MAX_ROWS):
        for column in range(0, max(1, len(others)), MAX_COLUMNS - 1):
            yield Part(table, [first, *others[column : column + MAX_COLUMNS - 1]], row, min(MAX_ROWS, n_rows - row))


def _rows(db: duckdb.DuckDBPyConnection, part: Part) -> Iterator[tuple[Any, ...]]:
    columns = ", ".join(map(identifier, part.columns))
    result = db.execute(f"select {columns} from {part.table.sql} limit {part.n_rows} offset {part.first_row}")
    while rows := result.fetchmany(max(1, BLOCK_CELLS // len(part.columns))):
        yield from rows


class SheetWriter:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self.heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F3A5F"})
        self._text = book.add_format({"num_format": "@"})
        self._empty_text = book.add_format({"num_format": "@", "bg_color": "#EDEDED"})
        self._moments = {
            kind: book.add_format({"num_format": pattern})
            for kind, pattern in ((date, "yyyy-mm-dd"), (datetime, "yyyy-mm-dd hh:mm:ss"), (time, "hh:mm:ss"))
        }

    def write(self, name: str, columns: Sequence[str], rows: Iterator[tuple[Any, ...]]) -> int:
        """Returns the number of texts that were cut."""
        sheet = self._book.add_worksheet(name)
        for place, title in enumerate(columns):
            sheet.set_column(place, place, min(40, max(19, len(title) + 3)))
            self._write_text(sheet, 0, place, title, self.heading)
        n_cut = row = 0
        for row, values in enumerate(rows, start=1):
            for place, value in enumerate(values):
                if value is not None and not self._write_typed(sheet, row, place, value):
                    text = str(value)
                    n_cut += self._write_text(sheet, row, place, text, self._text if text else self._empty_text)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, row, len(columns) - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        # Each sheet keeps a file open, and a project can have more forms than a process may open files.
        sheet._opt_close()
        return n_cut

    def _write_typed(self, sheet: Any, row: int, place: int, value: Any) -> bool:
        """Whether Excel has a type for the value."""
        kind = type(value)
        if kind is bool:
            sheet.write_boolean(row, place, value)
        elif kind in (int, float) and math.isfinite(value):
            sheet.write_number(row, place, value)
        elif kind is time or (kind in self._moments and (value.year, value.month) >= FIRST_DAY):
            sheet.write_datetime(row, place, value, self._moments[kind])
        else:
            return False
        return True

    def _write_text(self, sheet: Any, row: int, place: int, text: str, style: Any) -> bool:
        """Whether the text was cut. Excel counts UTF-16 units, of which a character can take two."""
        is_long = 2 * len(text) > MAX_CHARACTERS and len(text.encode("utf-16-le")) > 2 * MAX_CHARACTERS
        if is_long:
            text = text.encode("utf-16-le")[: 2 * (MAX_CHARACTERS - len(CUT))].decode("utf-16-le", "ignore") + CUT
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter takes such a text for its own markup and would write it unescaped.
            sheet.write_rich_string(row, place, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, place, text, style)
        return is_long
