"""Searching the narrow marts, a page at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import duckdb

from studymart.warehouse.sql import identifier, records

PAGE_ROWS = 50
SEARCHED = {
    "data_dictionary": ("name", "original_name", "label", "instrument", "choices", "description"),
    "issues": ("record_id", "event_label", "form_label", "field", "value", "check_id", "message"),
    "notices": ("kind", "subject", "message"),
}


@dataclass(frozen=True)
class Page:
    rows: list[dict[str, Any]]
    number: int
    n_found: int


def search(db: duckdb.DuckDBPyConnection, mart: str, words: str, equal: Mapping[str, str], page: int = 0) -> Page:
    """The rows that hold all the words, and the values in `equal` that are not blank. Past the end is the last page."""
    found, values = _matching(mart, words, equal)
    (n_found,) = db.execute(f"select count(*) {found}", values).fetchall()[0]
    page = max(0, min(page, (n_found - 1) // PAGE_ROWS))
    result = db.execute(f"{found} order by rowid limit {PAGE_ROWS} offset {page * PAGE_ROWS}", values)
    names = [column[0] for column in result.description]
    return Page([dict(zip(names, row, strict=True)) for row in result.fetchall()], page, n_found)


def distinct_values(db: duckdb.DuckDBPyConnection, mart: str, column: str) -> list[str]:
    name = identifier(column)
    query = f"select distinct {name} as item from {identifier(mart)} where {name} != '' order by 1"
    return [row["item"] for row in records(db, query)]


def matching_ids(db: duckdb.DuckDBPyConnection, words: str, equal: Mapping[str, str]) -> list[str]:
    """The issues that `search` finds, on all its pages."""
    found, values = _matching("issues", words, equal)
    return [issue_id for (issue_id,) in db.execute(f"select issue_id {found}", values).fetchall()]


def _matching(mart: str, words: str, equal: Mapping[str, str]) -> tuple[str, list[str]]:
    text = f"lower(concat_ws(' ', {', '.join(SEARCHED[mart])}))"
    tests = [(f"contains({text}, lower(?))", word) for word in words.split()]
    tests += [(f"{identifier(column)} = ?", value) for column, value in equal.items() if value]
    found = f"from {identifier(mart)} where {' and '.join(['true', *(test for test, _ in tests)])}"
    return found, [value for _, value in tests]
