"""SPSS, Stata and SAS files: their rows as text, and what they declare about each column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from studymart.errors import InputError
from studymart.sources.files.isolated import read_isolated, stored_rows
from studymart.sources.files.limits import MAX_COLUMNS, MAX_SHEET_CELLS

# Each format, by pyreadstat's name for it, with its first bytes.
SIGNATURES = {
    "sav": rb"\$FL[23]",
    "dta": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01[\x00\x01]",
    "sas7bdat": rb"\x00{12}\xc2\xea\x81\x60",
    "xport": rb"HEADER RECORD\*{7}LIB",
}
PROGRAMS = {"sav": "SPSS", "dta": "Stata", "sas7bdat": "SAS", "xport": "SAS transport"}
SUFFIXES = {".sav": "sav", ".zsav": "sav", ".dta": "dta", ".sas7bdat": "sas7bdat", ".xpt": "xport"}


@dataclass(frozen=True)
class Declaration:
    """What a file says of one column. Codes are spelled as its cells are."""

    label: str
    # numeric, date, datetime, time or text.
    stored_as: str
    value_labels: dict[str, str]
    missing_values: list[str]
    unused_codes: list[str]
    labels_every_value: bool


@dataclass(frozen=True)
class StatisticalFile:
    names: list[str]
    declarations: list[Declaration]
    said: dict[str, str]
    _stored: bytes = field(repr=False)
    # By place, the cells that are given in another spelling.
    respellings: dict[int, dict[str, str]] = field(default_factory=dict)

    def rows(self, *, bare_na_is_blank: bool = False) -> Iterator[tuple[int, list[str]]]:
        """The names and then each case that holds anything, numbered as the lines of a CSV file would be."""
        yield 1, self.names
        for line, cells in stored_rows(self._stored):
            for place, spellings in self.respellings.items():
                cells[place] = spellings.get(cells[place], cells[place])
            yield line, cells


def statistical_format(path: Path) -> str | None:
    with path.open("rb") as file:
        start = file.read(64)
    if start.startswith(b"**COMPRESSED**"):
        raise InputError(f"{path.name}: PROC CPORT wrote this file, and only SAS reads it. Export it as XPORT.")
    return next((name for name, signature in SIGNATURES.items() if re.match(signature, start)), None)


def damaged_error(path: Path, file_format: str) -> InputError:
    return InputError(
        f"{path.name}: the {PROGRAMS[file_format]} file is damaged, cut off or locked with a password. "
        "Copy or save it again, or export it as CSV."
    )


def open_statistical(path: Path, file_format: str, encoding: str | None) -> StatisticalFile:
    about, stored = read_isolated(
        "studymart.sources.files.statistical_reader",
        path,
        damaged_error(path, file_format),
        file_format=file_format,
        stated_encoding=encoding,
        max_columns=MAX_COLUMNS,
        max_cells=MAX_SHEET_CELLS,
    )
    return StatisticalFile(about["names"], [Declaration(**each) for each in about["columns"]], about["said"], stored)
