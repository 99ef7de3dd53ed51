"""The settings of an output that an earlier release wrote, which has them all in one table."""

import duckdb
import pytest

from studymart.warehouse.raw import complete_raw_schema
from studymart.warehouse.settings import TABLES, Settings, read_settings

LISTS = {
    "backup": ["/copies"],
    "deidentify_drop": ["town", "name"],
    "deidentify_keep": ["remark"],
    "key_line": ["  visit: Week", "  patient: Id"],
    "start": ["consent"],
    "table_shape": ["repeated_rows", "assumed_visit_date"],
    "unshown_field": ["phone"],
}
SETTINGS = Settings(
    backup_folder="/copies",
    deidentify_drop=["town", "name"],
    deidentify_keep=["remark"],
    key_lines=["  visit: Week", "  patient: Id"],
    start_field="consent",
    has_undeclared_rows=True,
    has_assumed_visit_date=True,
    unshown_fields=["phone"],
)


@pytest.fixture
def db():
    with duckdb.connect() as db:
        db.execute("create schema raw; create table raw.settings (setting varchar, item varchar)")
        db.executemany("insert into raw.settings values (?, ?)", [(key, item) for key in LISTS for item in LISTS[key]])
        yield db


def test_they_are_read_as_they_are_and_a_cut_stores_the_same_lists(db):
    assert read_settings(db) == SETTINGS
    assert SETTINGS.as_lists() == LISTS


def test_they_move_to_the_typed_tables_once(db):
    complete_raw_schema(db)
    complete_raw_schema(db)
    assert db.sql("select start_field, deidentify_drop from raw.study_settings").fetchall() == [
        ("consent", ["town", "name"])
    ]
    assert read_settings(db) == SETTINGS
    assert {name for table in TABLES for name in db.sql(f"from raw.{table}").columns} == set(Settings.model_fields)


def test_a_statistical_file_is_still_known_as_one(db):
    db.execute("create table raw.files as select * from (values (1, true), (2, false)) as files (file_id, na_is_blank)")
    complete_raw_schema(db)
    assert db.sql("select file_id from raw.files where declares_columns").fetchall() == [(2,)]
