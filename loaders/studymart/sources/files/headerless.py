"""The data file that REDCap writes for SPSS, SAS and Stata, which has no header."""

import re
from pathlib import Path

from studymart.errors import InputError
from studymart.sources.files.table import Table

NUMBER_OR_DATE = re.compile(r"[-+]?\d[\d.:/ -]*")


def has_headerless_name(path: Path) -> bool:
    return "_NOHDRS" in path.name.upper()


def holds_values(header: list[str]) -> bool:
    return any(map(NUMBER_OR_DATE.fullmatch, header))


def is_marked_headerless(table: Table) -> bool:
    """The name alone is not enough, since someone may have added a header."""
    return has_headerless_name(table.path) and holds_values(table.header)


def no_header_error(path: Path) -> InputError:
    return InputError(
        f"{path.name}: the file has no header, like the data file that REDCap exports for SPSS, SAS or "
        "Stata, so nothing says which column is which field. Export 'CSV / Microsoft Excel (raw data)' instead."
    )
