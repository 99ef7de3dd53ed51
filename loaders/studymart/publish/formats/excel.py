"""Excel workbooks, in which text is always text: 007 keeps its zeros, and =1+1 is no formula."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

MAX_ROWS, MAX_COLUMNS, MAX_CHARACTERS, MAX_SHEET_NAME = 1_048_575, 16_384, 32_767, 31
# Excel counts a 29 February 1900 that never was, and has no dates before that year.
FIRST_DAY = (1900, 3)
CUT = " [cut]"
BLOCK_CELLS = 200_000
A4 = 9
HEADING = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}


@contextmanager
def new_workbook(path: Path, *, is_streamed: bool = True) -> Iterator[Workbook]:
    """A streamed workbook holds one row in memory, so each sheet must be written from top to bottom."""
    try:
        # The sheets are spooled beside the file and not in a shared folder, since they hold patient data.
        with (
            TemporaryDirectory(dir=path.parent) as spool,
            Workbook(path, {"constant_memory": is_streamed, "tmpdir": spool, "use_zip64": True}) as book,
        ):
            yield book
    except FileCreateError as error:
        raise error.args[0] from None


def write_text(sheet: Any, row: int, place: int, text: str, style: Any = None) -> bool:
    """Returns whether the text was cut. Excel counts UTF-16 units, of which a character can take two."""
    is_long = 2 * len(text) > MAX_CHARACTERS and len(text.encode("utf-16-le")) > 2 * MAX_CHARACTERS
    if is_long:
        text = text.encode("utf-16-le")[: 2 * (MAX_CHARACTERS - len(CUT))].decode("utf-16-le", "ignore") + CUT
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a text for its own markup and would write it unescaped.
        sheet.write_rich_string(row, place, text[0], text[1], text[2:], *([style] if style else []))
    else:
        sheet.write_string(row, place, text, style)
    return is_long


def footer_text(text: str) -> str:
    """A footer is short, and in it & starts a command."""
    return text[:100].replace("&", "&&")


def rows_of(db: duckdb.DuckDBPyConnection, query: str) -> Iterator[tuple[Any, ...]]:
    result = db.execute(query)
    n_rows = max(1, BLOCK_CELLS // len(result.description))
    while rows := result.fetchmany(n_rows):
        yield from rows


class SheetWriter:
    """Sheets that each hold a table under one row of titles."""

    def __init__(self, book: Workbook) -> None:
        self._book = book
        self.heading = book.add_format(HEADING)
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
            write_text(sheet, 0, place, title, self.heading)
        n_cut = row = 0
        for row, values in enumerate(rows, start=1):
            for place, value in enumerate(values):
                if value is not None and not self._write_typed(sheet, row, place, value):
                    text = str(value)
                    n_cut += write_text(sheet, row, place, text, self._text if text else self._empty_text)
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
