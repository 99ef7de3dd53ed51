"""The process that reads an .xls workbook, whose extent cannot be measured beforehand, for `workbook.py`."""

import mmap
from pathlib import Path
from typing import Any

from studymart.errors import InputError
from studymart.sources.files.isolated import NumberedRows, serve
from studymart.sources.files.limits import NotATableError
from studymart.sources.files.workbook import read_workbook


def read(path: Path, max_cells: int, sheet: str | None = None) -> tuple[dict[str, Any], NumberedRows]:
    # Word, Outlook and locked .xlsx files come in the same container. The names of its parts tell them apart.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        parts = {
            name
            for name in ("EncryptedPackage", "WordDocument", "Workbook\0", "Book\0")
            if content.find(name.encode("utf-16-le")) >= 0
        }
    if "EncryptedPackage" in parts:
        raise InputError(f"{path.name}: the file is locked with a password. Save a copy without it.")
    if "WordDocument" in parts or not (parts or path.suffix.lower() == ".xls"):
        raise NotATableError(f"{path.name}: the file is neither text nor a workbook. Save it as CSV.")
    book = read_workbook(path, 0, max_cells)
    about = {"sheet_name": book.sheet_name, "other_sheets": book.other_sheets, "sheet_names": book.sheet_names}
    return about, book.sheet(sheet or book.sheet_name).rows()


if __name__ == "__main__":
    serve(read)
