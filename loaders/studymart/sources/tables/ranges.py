"""A study's own table of valid ranges."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from studymart.errors import InputError
from studymart.sources.files.table import Table

NUMBER = r"[+-]?\d*[.,]?\d+"


class Range(NamedTuple):
    field: str
    minimum: str | None
    maximum: str | None
    instrument: str | None = None


def read_ranges(table: Table) -> Iterator[Range]:
    first_lines: dict[str, int] = {}
    for line, record in table.records():
        given = {key: text for key, text in record.items() if text not in ("", "NA")}
        where = f"{table.path.name}, line {line}"
        name = record["variablename"]
        if first_lines.setdefault(name, line) != line:
            raise InputError(f"{where}: '{name}' already has a range on line {first_lines[name]}. Keep one.")
        low, high = (_bound(given.get(key), where) for key in ("minvalid", "maxvalid"))
        if low and high and float(low) > float(high):
            raise InputError(f"{where}: min_valid is above max_valid. Swap them.")
        yield Range(name, low, high, given.get("instrument"))


def read_score_range(field: str, text: str) -> Range | None:
    """A dictionary's `score_range`, such as 0-30 or 0 to 30."""
    found = re.fullmatch(rf"({NUMBER})\s*(?:-|\u2013|to)\s*({NUMBER})", text)
    if not found:
        return None
    low, high = (bound.replace(",", ".") for bound in found.groups())
    return Range(field, low, high) if float(low) <= float(high) else None


def _bound(text: str | None, where: str) -> str | None:
    if text is None:
        return None
    if not re.fullmatch(NUMBER, text) or re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{where}: the limit '{text}' is not a plain number. Write it like 1250 or 12.5.")
    return text.replace(",", ".")
