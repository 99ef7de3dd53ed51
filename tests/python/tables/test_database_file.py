"""study.duckdb in the hands of other programs."""

import json
import os
import re
import shutil
import struct
import subprocess
import sys
from importlib.resources import files
from pathlib import Path
from types import SimpleNamespace

import duckdb
import pytest

from studymart.rounds.history import carry_history
from studymart.warehouse.database import LARGE_INPUT, Warehouse

# `make pytest` puts it there.
DUCKDB_1_4 = Path(sys.prefix, "duckdb-1.4")
# The storage version that DuckDB 1.4 writes, and the newest that it reads.
STORAGE_OF_1_4 = 67
READ_ALL = """
import json, sys, duckdb
db = duckdb.connect(sys.argv[1], read_only=True)
names = db.sql("select table_schema, table_name from information_schema.tables").fetchall()
counts = {f"{schema}.{name}": len(db.sql(f'from {schema}."{name}"').fetchall()) for schema, name in names}
print(json.dumps({"version": duckdb.__version__, "counts": counts}))
"""


@pytest.fixture(params=["sarcopenia", "heart_failure"])
def output(request, example):
    return example(request.param)


def storage_version(path):
    with path.open("rb") as file:
        _, magic, version = struct.unpack("<Q4sQ", file.read(20))
    assert magic == b"DUCK"
    return version


def test_the_file_is_small_and_in_the_format_of_1_4(output):
    path = output.folder / "study.duckdb"
    assert storage_version(path) <= STORAGE_OF_1_4
    assert path.stat().st_size < 5_000_000


def test_no_view_holds_the_function_if_or_the_databases_name(output):
    views = dict(output.rows("select view_name, sql from duckdb_views() where not internal"))
    assert "cells" in views
    assert [name for name, sql in views.items() if re.search(r'\b"?if"?\(|\bstudy\.\w+\.', sql)] == []


@pytest.mark.skipif(not DUCKDB_1_4.is_dir(), reason="DuckDB 1.4 is not installed; `make pytest` installs it")
def test_duckdb_1_4_reads_every_table_and_view_of_a_renamed_file(output, tmp_path):
    path = shutil.copy(output.folder / "study.duckdb", tmp_path / "renamed.duckdb")
    printed = subprocess.run(
        [sys.executable, "-c", READ_ALL, path],
        env=os.environ | {"PYTHONPATH": str(DUCKDB_1_4)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert printed.returncode == 0, printed.stderr
    read = json.loads(printed.stdout)
    assert read["version"].startswith("1.4.") and "main.cells" in read["counts"]
    counts = " union all ".join(f"select '{name}', count(*) from study.{name}" for name in read["counts"])
    assert read["counts"] == dict(output.rows(counts))


@pytest.mark.parametrize(("input_bytes", "block_size"), [(1000, 16_384), (LARGE_INPUT, 262_144)])
def test_a_history_in_the_format_of_duckdb_2_is_carried_into_that_of_1_4(tmp_path, input_bytes, block_size):
    last, new = tmp_path / "last", tmp_path / "new"
    last.mkdir()
    new.mkdir()
    with duckdb.connect(last / "study.duckdb") as db:
        db.execute(files("studymart.rounds").joinpath("history_v1.sql").read_text(encoding="utf-8"))
        db.execute("insert into history.queries (issue_id, record_id) values ('abc', '007')")
    assert storage_version(last / "study.duckdb") > STORAGE_OF_1_4
    warehouse = Warehouse(new, SimpleNamespace(memory_limit=None))
    warehouse.create(input_bytes)
    with warehouse.connect() as db:
        carry_history(last, db, new)
    with warehouse.connect() as db:
        assert db.sql("select issue_id, record_id from history.queries").fetchall() == [("abc", "007")]
        assert db.sql("select block_size from pragma_database_size()").fetchall() == [(block_size,)]
    assert storage_version(new / "study.duckdb") <= STORAGE_OF_1_4
