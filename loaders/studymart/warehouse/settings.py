"""The settings in the raw tables, for the commands that come after a load.

Earlier releases kept them all in one table, raw.settings, as lists of text by name. A cut stores them in that way too.
"""

from typing import Self

import duckdb
from pydantic import BaseModel

from studymart.warehouse.sql import records

# Each has one row at most.
TABLES = ("study_settings", "table_shape", "blind_spots", "doubtful_na")
# The name of each list, with the column that holds its items, or its only item.
LISTS = {
    "adverse_event_form": "adverse_event_forms",
    "deidentify_drop": "deidentify_drop",
    "deidentify_keep": "deidentify_keep",
    "dictionary_field": "dictionary_fields",
    "doubtful_na_field": "doubtful_na_fields",
    "exit": "exit_fields",
    "guessed_field": "guessed_fields",
    "identifier": "identifiers",
    "key_line": "key_lines",
    "other_event": "other_events",
    "required_field": "required_fields",
    "required_form": "required_forms",
    "signal_ignored": "ignored_by_signals",
    "sql_check": "sql_checks",
    "time_invariant": "time_invariant",
    "unshown_field": "unshown_fields",
    "unshown_form": "unshown_forms",
    "visit_date": "visit_dates",
    "visit_event": "visit_events",
    "visit_number": "visit_numbers",
}
SINGLE_ITEMS = {
    "backup": "backup_folder",
    "backup_home": "backup_home",
    "deidentify_birth_date": "deidentify_birth_date",
    "start": "start_field",
}
# The items of the list table_shape, with the column that is true where each is listed.
TRAITS = {
    "repeated_rows": "has_undeclared_rows",
    "log": "is_log",
    "site_may_be_key": "site_may_be_key",
    "assumed_visit_date": "has_assumed_visit_date",
}


class Settings(BaseModel, frozen=True, extra="forbid"):
    """The columns of TABLES, which models/staging/sources.yml describes."""

    time_invariant: list[str] = []
    identifiers: list[str] = []
    adverse_event_forms: list[str] = []
    required_fields: list[str] = []
    required_forms: list[str] = []
    visit_numbers: list[str] = []
    start_field: str | None = None
    visit_dates: list[str] = []
    visit_events: list[str] = []
    other_events: list[str] = []
    exit_fields: list[str] = []
    deidentify_keep: list[str] = []
    deidentify_drop: list[str] = []
    deidentify_birth_date: str | None = None
    ignored_by_signals: list[str] = []
    backup_folder: str | None = None
    backup_home: str | None = None
    dictionary_fields: list[str] = []
    sql_checks: list[str] = []
    has_undeclared_rows: bool = False
    is_log: bool = False
    site_may_be_key: bool = False
    has_assumed_visit_date: bool = False
    key_lines: list[str] = []
    unshown_fields: list[str] = []
    guessed_fields: list[str] = []
    unshown_forms: list[str] = []
    doubtful_na_fields: list[str] = []

    @classmethod
    def from_lists(cls, lists: dict[str, list[str]]) -> Self:
        return cls.model_validate(
            {column: lists.get(name, []) for name, column in LISTS.items()}
            | {column: lists[name][0] for name, column in SINGLE_ITEMS.items() if name in lists}
            | {column: trait in lists.get("table_shape", []) for trait, column in TRAITS.items()}
        )

    def as_lists(self) -> dict[str, list[str]]:
        values = self.model_dump(exclude_defaults=True)
        lists = {name: values.get(column) for name, column in LISTS.items()}
        lists |= {name: [values[column]] for name, column in SINGLE_ITEMS.items() if column in values}
        lists["table_shape"] = [trait for trait, column in TRAITS.items() if column in values]
        return {name: items for name, items in sorted(lists.items()) if items}


def read_settings(db: duckdb.DuckDBPyConnection) -> Settings:
    """From the output of any release. A database that holds only a history has none."""
    tables = _raw_tables(db)
    if "settings" in tables:
        lists = db.sql("select setting, list(item order by rowid) from raw.settings group by setting").fetchall()
        return Settings.from_lists(dict(lists))
    rows = (row for table in TABLES if table in tables for row in records(db, f"from raw.{table}"))
    return Settings.model_validate({name: value for row in rows for name, value in row.items() if value is not None})


def has_earlier_settings(db: duckdb.DuckDBPyConnection) -> bool:
    return "settings" in _raw_tables(db)


def migrate_settings(db: duckdb.DuckDBPyConnection) -> None:
    """Move an earlier release's raw.settings into TABLES, which must exist."""
    if not has_earlier_settings(db):
        return
    settings = read_settings(db).model_dump()
    for table in TABLES:
        row = [settings[column] for column in db.sql(f"from raw.{table}").columns]
        db.execute(f"insert into raw.{table} values ({', '.join('?' * len(row))})", row)
    db.execute("drop table raw.settings")


def _raw_tables(db: duckdb.DuckDBPyConnection) -> set[str]:
    query = "select table_name from duckdb_tables() where database_name = current_database() and schema_name = 'raw'"
    return {name for (name,) in db.sql(query).fetchall()}
