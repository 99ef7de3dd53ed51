import hashlib
import json
import os
import subprocess
import sys
from datetime import date

import duckdb
import pytest

from studymart.publish.export import export as export_module
from studymart.publish.export.export import export_study
from studymart.publish.export.folder import exporting
from studymart.publish.output.source import Facts, Source, last_run

KILLED_BETWEEN_THE_RENAMES = """
import os, pathlib, sys
from studymart.publish.export.folder import exporting
rename = pathlib.Path.rename
pathlib.Path.rename = lambda path, target: os._exit(9) if path.name == "new" else rename(path, target)
with exporting(pathlib.Path(sys.argv[1])):
    pass
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.fixture
def earlier(export, small_output, tmp_path):
    return export(small_output, formats="csv,rds", folder=tmp_path / "files")


def test_the_manifest_says_what_is_there_and_where_it_came_from(exported):
    manifest = json.loads((exported / "manifest.json").read_text())
    files = contents(exported)
    del files["manifest.json"]
    assert manifest["files"] == {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    assert manifest["inputs"] == [{"name": "records.csv", "sha256": "a" * 64, "n_bytes": 10}]
    assert (manifest["exported_on"], manifest["n_open_queries"]) == (date.today().isoformat(), 2)
    assert [manifest["tables"][name]["n_rows"] for name in ("patients", "visits", "adverse_events")] == [6, 3, 0]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_the_folder_is_private_and_nothing_is_left_beside_it(exported):
    assert [path.name for path in [exported, *exported.iterdir()] if path.stat().st_mode & 0o077] == []
    assert (exported / ".gitignore").read_text().endswith("*\n") and list(exported.parent.iterdir()) == [exported]


def test_an_earlier_export_is_replaced_whole(export, earlier, small_output):
    (earlier / ".DS_Store").touch()
    export(small_output, formats="sav", folder=earlier)
    assert [path.name for path in earlier.glob("patients.*")] == ["patients.sav"]


@pytest.mark.parametrize("name", ["analysis.R", "patients.csv", "manifest.json", "figures/one.png"])
def test_a_file_that_is_not_the_exports_is_never_replaced(studymart, earlier, small_output, name):
    (earlier / name).parent.mkdir(exist_ok=True)
    (earlier / name).write_text("A week's work")
    before = contents(earlier)
    result = studymart("export", earlier, "--out", small_output)
    assert result.status == 2 and "the folder is not replaced" in result.text
    assert contents(earlier) == before and (earlier / name).read_text() == "A week's work"


def test_bad_requests_get_one_message_and_write_nothing(studymart, small_output, tmp_path, monkeypatch):
    for name in ("broken", "loaded", "here"):
        (tmp_path / name).mkdir()
    (tmp_path / "broken" / "study.duckdb").write_text("no database")
    duckdb.connect(tmp_path / "loaded" / "study.duckdb").close()
    monkeypatch.chdir(tmp_path / "here")
    before = sorted(tmp_path.rglob("*"))
    for folder, out, formats, message in (
        ("new", small_output, "csv,spss", "'spss' is not a format"),
        ("new", tmp_path, "csv", "there is no output here"),
        ("new", tmp_path / "broken", "csv", "cannot be opened"),
        ("new", tmp_path / "loaded", "csv", "no analysis tables"),
        (".", small_output, "csv", "you are in this one"),
        (small_output, small_output, "csv", "not part of an earlier export"),
        (tmp_path / "broken" / "study.duckdb", small_output, "csv", "this is a file"),
    ):
        result = studymart("export", folder, "--out", out, "--format", formats)
        assert result.status == 2 and message in result.text
    assert sorted(tmp_path.rglob("*")) == before


def test_a_failure_leaves_the_earlier_export_or_none(studymart, earlier, small_output, monkeypatch):
    def fail(*_):
        raise ValueError("Quillfeather")

    monkeypatch.setattr(export_module, "write_codebook", fail)
    before = contents(earlier)
    for folder in (earlier, earlier.with_name("new")):
        result = studymart("export", folder, "--out", small_output)
        assert result.status == 3 and "Quillfeather" not in result.text
    assert contents(earlier) == before and list(earlier.parent.iterdir()) == [earlier]


def test_an_export_killed_while_it_moves_loses_nothing(earlier):
    before = contents(earlier)
    assert subprocess.run([sys.executable, "-c", KILLED_BETWEEN_THE_RENAMES, earlier]).returncode == 9
    with pytest.raises(KeyboardInterrupt), exporting(earlier):
        raise KeyboardInterrupt
    assert contents(earlier) == before


def test_two_exports_cannot_write_one_folder(studymart, small_output, tmp_path):
    with exporting(tmp_path / "files"):
        result = studymart("export", tmp_path / "files", "--out", small_output)
    assert result.status == 2 and "another export" in result.text


def test_parquet_files_and_stored_facts_can_stand_in_for_the_output(exported, small_output, tmp_path):
    names = ("dictionary", "missing_reasons", "patients", "visits", "adverse_events")
    with last_run(small_output) as source:
        stored = source.facts.model_dump_json()
        for name in names:
            source.db.sql(f"from analysis.{name}").write_parquet(str(tmp_path / name))
    with duckdb.connect() as db:
        db.execute("create schema analysis")
        for name in names:
            db.execute(f"create view analysis.{name} as from read_parquet('{tmp_path / name}')")
        export_study(Source(db, Facts.model_validate_json(stored)), tmp_path / "files", ["rds"])
    assert (tmp_path / "files" / "patients.rds").read_bytes() == (exported / "patients.rds").read_bytes()
