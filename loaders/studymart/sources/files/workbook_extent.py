"""Measuring a zipped workbook before it is read, since a small file can span more cells than memory holds."""

import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from studymart.sources.files.limits import (
    MAX_SHEET_CELLS,
    MAX_WORKBOOK_BYTES,
    NotATableError,
    too_large,
    too_many_cells,
)

CELL_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
ERROR_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?t="e"')
ODS_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")
ODS_REPEATS = re.compile(rb"""number-(?:rows|columns)-repeated=["'](\d{1,18})""")


def inspect_archive(path: Path) -> int:
    """Refuse what would not fit in memory, and count the cells like #DIV/0!, which the reader gives as blank."""
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        if sum(part.file_size for part in archive.infolist()) > MAX_WORKBOOK_BYTES:
            raise too_large(path.name, f"unpacked, the workbook is over {MAX_WORKBOOK_BYTES // 10**9} GB")
        if any(name.startswith("xl/") for name in names):
            return _inspect_xlsx(path, archive)
        if {"mimetype", "content.xml"} <= set(names) and archive.read("mimetype").startswith(ODS_TYPE):
            return _inspect_ods(path, archive)
    raise NotATableError(f"{path.name}: the file is an archive or a document, not a table. Unpack it first.")


def _inspect_xlsx(path: Path, archive: zipfile.ZipFile) -> int:
    n_error_cells = n_cells = 0
    for name in (name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)):
        width = height = 0
        with archive.open(name) as sheet:
            for chunk in _whole_tags(sheet):
                addresses = CELL_ADDRESS.findall(chunk)
                width = max([width, *map(_column_number, {letters for letters, _ in addresses})])
                height = max([height, *map(int, {row for _, row in addresses})])
                n_error_cells += len(ERROR_CELL.findall(chunk))
                if n_cells + width * height > MAX_SHEET_CELLS:
                    raise too_many_cells(path.name)
        n_cells += width * height
    return n_error_cells


def _inspect_ods(path: Path, archive: zipfile.ZipFile) -> int:
    """One tag can stand for any number of rows or cells. Empty ones at the end take no room."""
    n_error_cells = n_cells = width = height = row = column = 0
    with archive.open("content.xml") as content:
        for chunk in _whole_tags(content):
            for tag, attributes in ODS_TAG.findall(chunk):
                repeats = int(found[1]) if (found := ODS_REPEATS.search(attributes)) else 1
                if tag == b"table":
                    n_cells, width, height, row = n_cells + width * height, 0, 0, 0
                elif tag == b"table-row":
                    row, column = row + repeats, 0
                else:
                    column += repeats
                    if b"value" in attributes or b"formula" in attributes:
                        width, height = max(width, column), row
                        n_error_cells += repeats * (b'value-type="error"' in attributes)
            if n_cells + width * height > MAX_SHEET_CELLS:
                raise too_many_cells(path.name)
    return n_error_cells


def _whole_tags(file: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := file.read(1 << 20):
        whole, closing, rest = (rest[-1000:] + chunk).rpartition(b">")
        yield whole + closing


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
