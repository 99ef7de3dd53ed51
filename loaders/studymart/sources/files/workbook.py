"""The rows of a workbook's sheets, as text: .xlsx, .xls or .ods."""

import datetime
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from studymart.counting import counted
from studymart.errors import InputError
from studymart.sources.files.isolated import read_isolated, stored_rows
from studymart.sources.files.limits import MAX_SHEET_CELLS, NotATableError, too_many_cells
from studymart.sources.files.workbook_extent import inspect_archive

ZIP_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Workbook:
    sheet_name: str
    other_sheets: list[str]
    n_error_cells: int
    _rows: Callable[[], Iterator[tuple[int, list[str]]]]
    # All that hold anything, in the workbook's order.
    sheet_names: list[str] = field(default_factory=list)
    _open_sheet: Callable[[str], "Workbook"] | None = None

    def sheet(self, name: str) -> "Workbook":
        """One of `sheet_names`, with nothing to say about the workbook as a whole."""
        opened = self._open_sheet(name) if self._open_sheet and name != self.sheet_name else self
        return Workbook(name, [], 0, opened.rows)

    @property
    def said(self) -> dict[str, str]:
        said = {}
        if self.other_sheets:
            said["sheet_not_used"] = (
                f"Only the largest sheet, '{self.sheet_name}', is read; not: {', '.join(self.other_sheets)}."
            )
        if self.n_error_cells:
            said["error_cells"] = (
                f"An Excel error such as #N/A is read as blank, in {counted(self.n_error_cells, 'cell')}."
            )
        return said

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each row that holds anything, with its number. A workbook has no quotes, and so no bare NA."""
        return self._rows()


def is_workbook(path: Path) -> bool:
    return _start(path) in (ZIP_START, XLS_START)


def open_workbook(path: Path) -> Workbook:
    if _start(path) == XLS_START:
        return _open_xls(path)
    try:
        return read_workbook(path, inspect_archive(path), MAX_SHEET_CELLS)
    # A damaged directory can look like a name in no encoding, an unknown packing or a password.
    except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError, RuntimeError):
        raise _damaged(path) from None


def _open_xls(path: Path, sheet: str | None = None) -> Workbook:
    about, stored = read_isolated(
        "studymart.sources.files.xls_reader", path, _damaged(path), max_cells=MAX_SHEET_CELLS, sheet=sheet
    )
    rows, open_sheet = partial(stored_rows, stored), partial(_open_xls, path)
    return Workbook(about["sheet_name"], about["other_sheets"], 0, rows, about["sheet_names"], open_sheet)


def read_workbook(path: Path, n_error_cells: int, max_cells: int) -> Workbook:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets, n_cells = [], 0
    try:
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        for sheet in map(book.get_sheet_by_name, book.sheet_names):
            if (n_cells := n_cells + sheet.height * sheet.width) > max_cells:
                raise too_many_cells(path.name)
            if sheet.height:
                sheets.append(sheet)
    except CalamineError:
        raise _damaged(path) from None
    if not sheets:
        raise NotATableError(f"{path.name}: the workbook is empty. Export it again.")
    main = max(sheets, key=lambda sheet: sheet.height * sheet.width)
    others = [sheet.name for sheet in sheets if sheet is not main]
    by_name = {sheet.name: Workbook(sheet.name, [], 0, partial(_sheet_rows, sheet)) for sheet in sheets}
    return Workbook(main.name, others, n_error_cells, partial(_sheet_rows, main), list(by_name), by_name.__getitem__)


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def _damaged(path: Path) -> InputError:
    return InputError(f"{path.name}: the workbook is damaged or cut off. Save it again, or as CSV.")


def _sheet_rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    for number, cells in enumerate(sheet.iter_rows(), start=1):
        texts = [cell if isinstance(cell, str) else _text(cell) for cell in cells]
        if any(text.strip() for text in texts):
            yield number, texts


def _text(cell: object) -> str:
    match cell:
        case bool():
            return str(cell).upper()
        case float():
            # Excel keeps 15 digits; the rest is the noise of binary fractions.
            return str(int(cell)) if cell.is_integer() and abs(cell) < 1e18 else f"{cell:.15g}"
        case datetime.datetime():
            return cell.isoformat(" ", "seconds" if cell.second else "minutes")
        case datetime.time():
            return cell.isoformat("seconds" if cell.second else "minutes")
        case datetime.timedelta() if cell.days >= 0:
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        case _:
            return str(cell)
