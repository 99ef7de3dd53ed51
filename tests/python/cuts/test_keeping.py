"""A cut is kept whole, is named if it is not, and gives the same files whatever is loaded later."""

import hashlib
import json
import re
import shutil

import duckdb
import pytest

from cuts.months import FEBRUARY, JANUARY, february, january, write_month
from studymart.cuts import writing
from studymart.cuts.reading import create_raw_tables, land_cut, latest_cut
from studymart.cuts.store import name_for_round, open_cut
from support import EXAMPLES, ROOT, read_records


def files_of(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def spoil(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)


def test_a_cut_outlives_later_runs_and_is_private(first_month, second_month):
    assert files_of(second_month.folder / "cuts") == files_of(first_month.folder / "cuts")
    assert {path.stat().st_mode & 0o077 for path in (second_month.folder / "cuts").rglob("*")} == {0}


def test_a_cut_says_what_it_was_made_from(first_month):
    folder = first_month.folder / "cuts" / "Interim"
    run = json.loads((folder / "cut.json").read_text())["run"]
    checksums = {file["name"]: file["sha256"] for file in run["inputs"]}
    assert run["as_of"] == JANUARY and run["version"] and {"records.csv", "dictionary.csv"} < set(checksums)
    assert checksums["study.yml"] == hashlib.sha256((folder / "study.yml").read_bytes()).hexdigest()


def test_the_documented_query_reads_a_cut_without_studymart(first_month, monkeypatch):
    page = (ROOT / "docs" / "changes.md").read_text()
    (query,) = re.findall(r"```sql\n(-- in the cut's folder.*?)```", page, re.DOTALL)
    monkeypatch.chdir(first_month.folder / "cuts" / "Interim")
    cells = duckdb.connect().execute(query).fetchall()
    entered = first_month.rows(
        "select record_id, field, value from cells where state = 'value' and field != 'record_id'"
    )
    assert sorted((cell[0], *cell[-2:]) for cell in cells) == sorted(entered)


def test_cuts_are_listed_in_order_and_one_can_be_removed(studymart, own_copy):
    assert studymart("freeze", "A later one", "--out", own_copy.folder).status == 0
    lines = studymart("cuts", "--out", own_copy.folder).text.splitlines()
    assert [line.split("  ")[0] for line in lines] == ["name", "Interim", "round-1", "A later one"]
    assert f"round 1, sent {JANUARY}" in lines[2] and FEBRUARY in lines[3]
    assert studymart("cuts", "--remove", "interim", "--out", own_copy.folder).text == "Removed the cut 'Interim'.\n"
    assert sorted(path.name for path in (own_copy.folder / "cuts").iterdir()) == ["A later one", "round-1"]


@pytest.mark.parametrize(
    "name",
    ["Interim", "INTERIM", "../up", "a/b", "a\\b", "/top", ".", "..", ".hidden", "", " ", "nul", "Round-7", "x" * 61],
)
def test_a_name_that_is_taken_or_no_plain_name_is_refused(studymart, second_month, name):
    before = files_of(second_month.folder / "cuts")
    result = studymart("freeze", name, "--out", second_month.folder)
    assert result.status == 2 and result.text.count("\n") == 1
    assert files_of(second_month.folder / "cuts") == before


@pytest.mark.parametrize("name", ["..", "../queries", "", ".", "Interim/analysis", "Interin"])
def test_only_a_cut_can_be_removed(studymart, own_copy, name):
    before = files_of(own_copy.folder)
    result = studymart("cuts", "--remove", name, "--out", own_copy.folder)
    assert result.status == 2 and "there is no cut" in result.text
    assert files_of(own_copy.folder) == before


def test_without_an_output_there_is_nothing_to_freeze_or_list(studymart, tmp_path):
    for command in (["freeze", "first"], ["cuts"]):
        result = studymart(*command, "--out", tmp_path / "none")
        assert result.status == 2 and "there is no output here" in result.text
    assert not (tmp_path / "none").exists()


def test_a_freeze_that_fails_leaves_no_part_of_a_cut(studymart, own_copy, monkeypatch):
    def fail(*_, **__):
        raise duckdb.IOException("No space left on device")

    before = files_of(own_copy.folder)
    monkeypatch.setattr(writing, "_store", fail)
    assert studymart("freeze", "half", "--out", own_copy.folder).status == 3
    assert files_of(own_copy.folder) == before


def test_an_own_view_that_cannot_be_read_is_named_and_does_not_stop_a_round(studymart, own_copy):
    with duckdb.connect(own_copy.folder / "study.duckdb") as db:
        db.execute("create view study.study.broken as select cast(name as integer) from analysis.patients")
    result = studymart("queries", "send", "--out", own_copy.folder)
    assert result.status == 0 and "model broken cannot be read" in result.text and "Wilhelmina" not in result.text
    assert latest_cut(own_copy.folder, ())[0].name == "round-2"


def test_a_round_of_a_new_history_does_not_replace_an_earlier_cut(second_month):
    assert [name_for_round(second_month.folder, number) for number in (1, 2)] == ["round-1-2", "round-2"]


DAMAGE = {
    "cells.parquet does not match": lambda cut: spoil(cut / "cells.parquet"),
    "rows.parquet is missing": lambda cut: (cut / "rows.parquet").unlink(),
    "cut.json cannot be read": lambda cut: (cut / "cut.json").write_text("[1"),
    "cut.json does not match": lambda cut: (cut / "cut.json").write_text((cut / "cut.json").read_text() + " "),
    "SHA256SUMS is missing": lambda cut: (cut / "SHA256SUMS").unlink(),
    "a newer studymart": lambda cut: (cut / "cut.json").write_text('{"format_version": 99}'),
}


@pytest.mark.parametrize("fault", DAMAGE)
def test_a_damaged_cut_is_named_and_stops_only_what_needs_it(studymart, own_copy, tmp_path, fault):
    out = own_copy.folder
    DAMAGE[fault](out / "cuts" / "round-1")
    listed = studymart("cuts", "--out", out)
    assert listed.status == 0 and fault in listed.text and "'round-1'" in listed.text and "Interim" in listed.text
    exported = studymart("export", tmp_path / "files", "--cut", "round-1", "--out", out)
    assert exported.status == 2 and fault in exported.text and not (tmp_path / "files").exists()
    cut, unusable = latest_cut(out, ())
    assert (cut.name, [each.name for each in unusable]) == ("Interim", ["round-1"])
    assert studymart("freeze", "next", "--out", out).status == 0
    assert studymart("cuts", "--remove", "round-1", "--out", out).status == 0


def test_load_lands_the_cut_that_is_asked_for_and_names_a_damaged_one(studymart, own_copy, tmp_path):
    load = ("load", write_month(tmp_path / "in", february(), True), "--out", own_copy.folder)
    assert studymart(*load, "--since", "interim").status == 0
    assert own_copy.column("select name from raw.cut") == ["Interim"]
    assert "Did you mean 'Interim'?" in studymart(*load, "--since", "interin").text
    spoil(own_copy.folder / "cuts" / "round-1" / "values.parquet")
    assert studymart(*load, "--since", "round-1").status == 2
    assert studymart(*load).status == 0
    assert own_copy.column("select name from raw.cut") == ["Interim"]
    assert own_copy.column("select subject from raw.notices where kind = 'cut_unusable'") == ["round-1"]
    assert "run' first" in studymart("freeze", "unbuilt", "--out", own_copy.folder).text


def test_a_cut_gives_the_files_that_its_run_gave(studymart, first_month, second_month, tmp_path):
    def exported(name, *arguments):
        result = studymart("export", tmp_path / name, "--format", "csv,parquet,rds", *arguments)
        assert result.status == 0, result.text
        files = files_of(tmp_path / name)
        return json.loads(files.pop("manifest.json")), files.pop("codebook.html").decode(), files

    # The cut is all that is needed.
    shutil.copytree(second_month.folder / "cuts", tmp_path / "only" / "cuts")
    manifest, codebook, files = exported("later", "--cut", "Interim", "--out", tmp_path / "only")
    first_manifest, _, first_files = exported("then", "--out", first_month.folder)
    assert files == first_files and "own.rds" in files
    assert "Our table." in codebook and "A grade." in codebook
    assert manifest["cut"] == "Interim"
    assert all(manifest[key] == first_manifest[key] for key in ("inputs", "as_of", "tables", "n_open_queries"))


def test_a_cut_and_todays_data_share_their_new_ids(studymart, own_copy, tmp_path):
    for name, more in (("then", ["--cut", "Interim"]), ("now", [])):
        result = studymart("export", tmp_path / name, "--deidentify", "--out", own_copy.folder, *more)
        assert result.status == 0, result.text
    then, now = (read_records(tmp_path / name / "patients.csv") for name in ("then", "now"))
    assert [row["record_id"] for row in then] == [row["record_id"] for row in now]
    assert 17 in {float(row["height"]) for row in then} and "name" not in then[0]
    assert not any(b"Wilhelmina" in content for content in files_of(tmp_path / "then").values())


def test_a_cut_of_format_1_still_opens(studymart, tmp_path):
    """The archive is released, and must never be made again. It holds the invented January of months.py."""
    out = tmp_path / "out"
    shutil.unpack_archive(EXAMPLES / "cut_format_1.zip", out / "cuts")
    assert studymart("export", tmp_path / "files", "--cut", "Interim", "--out", out).status == 0
    patients = read_records(tmp_path / "files" / "patients.csv")
    assert [(row["record_id"], row["sex"], float(row["height"])) for row in patients[:2]] == [
        ("1", "Female", 17),
        ("2", "Female", 170),
    ]
    with duckdb.connect() as db:
        db.execute("create schema raw")
        create_raw_tables(db)
        land_cut(db, open_cut(out, "Interim"))
        heights = db.sql("""
            select record_id, value from raw.cut_cells
            inner join raw.cut_rows using (row_number) inner join raw.cut_values using (value_number)
            where variable = 'height'
        """)
        assert dict(heights.fetchall()) == {record: row["height"] for record, row in january().items()}
