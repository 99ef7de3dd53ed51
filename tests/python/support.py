"""What the tests share: paths, writing small studies, and reading an output folder."""

import csv
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import pytest
from filelock import FileLock

from studymart.warehouse.sql import literal

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
SHARED = ROOT.parent / "shared"
REFERENCE = SHARED / "reference"
AS_OF = "2026-01-15"

needs_reference = pytest.mark.skipif(not REFERENCE.is_dir(), reason="the reference data in ../shared is absent")

DICTIONARY_COLUMNS = {
    "name": "field_name",
    "form": "form_name",
    "type": "field_type",
    "label": "field_label",
    "choices": "select_choices_or_calculations",
    "validation": "text_validation_type_or_show_slider_number",
    "min": "text_validation_min",
    "max": "text_validation_max",
    "identifier": "identifier",
    "logic": "branching_logic",
    "required": "required_field",
    "tags": "field_annotation",
}


@cache
def _reader():
    return duckdb.connect()


@contextmanager
def _attached(folder):
    """Starting DuckDB takes longer than opening a file, so one instance reads all outputs, and holds none open."""
    with _reader().cursor() as db:
        db.execute(f"attach {literal(folder / 'study.duckdb')} as study (read_only); use study")
        try:
            yield db
        finally:
            db.execute("use memory; detach study")


@dataclass(frozen=True)
class Result:
    status: int
    text: str


@dataclass(frozen=True)
class Output:
    """An output folder, and what the run that wrote it printed."""

    folder: Path
    text: str = ""

    def rows(self, query):
        with _attached(self.folder) as db:
            return db.execute(query).fetchall()

    def records(self, query):
        with _attached(self.folder) as db:
            result = db.execute(query)
            return [
                dict(zip((column[0] for column in result.description), row, strict=True)) for row in result.fetchall()
            ]

    def column(self, query):
        return [row[0] for row in self.rows(query)]

    def notices(self, kind):
        return dict(self.rows(f"select subject, message from notices where kind = '{kind}'"))

    def copy_to(self, folder):
        """For a test that changes the output of a shared run."""
        return Output(Path(shutil.copytree(self.folder, folder)), self.text)


def write_csv(path, rows, **dialect):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def write_records(path, records, header=None):
    """Dictionaries as a CSV file; a key that a row lacks is blank."""
    header = header or list(dict.fromkeys(key for record in records for key in record))
    return write_csv(path, [header, *([record.get(key, "") for key in header] for record in records)])


def read_records(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def field(name, form, type="text", **more):
    return {"name": name, "form": form, "type": type, "label": name.capitalize()} | more


def write_dictionary(path, fields):
    rows = ([each.get(key, "") for key in DICTIONARY_COLUMNS] for each in fields)
    return write_csv(path, [DICTIONARY_COLUMNS.values(), *rows])


def plain_dbt(*arguments, cwd=ROOT, **variables):
    """dbt's own command line, with none of the user's settings. It is quicker for seldom collecting garbage."""
    environment = {name: text for name, text in os.environ.items() if not name.startswith(("DBT_", "STUDYMART_"))}
    script = "import gc; gc.set_threshold(200_000, 20, 100); from dbt.cli.main import cli; cli()"
    quiet = ["--log-level-file", "none", "--no-send-anonymous-usage-stats", "--no-version-check"]
    command = [sys.executable, "-P", "-c", script, *arguments, *quiet]
    return subprocess.run(command, cwd=cwd, env=environment | variables, capture_output=True, text=True, check=False)


def built_once(name, tmp_path_factory, build):
    """The output that `build(out)` gives, shared by all test processes. Use `copy_to` before changing it."""
    base = tmp_path_factory.getbasetemp()
    home = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    out, printed = home / name, home / f"{name}.txt"
    with FileLock(home / f"{name}.lock"):
        if not printed.exists():
            printed.write_text(build(out).text)
    return Output(out, printed.read_text())
