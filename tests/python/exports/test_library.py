import subprocess
import sys

import duckdb
import pandas as pd
import pytest

import studymart
from exports.small_output import TABLES, write_output, write_small_output


@pytest.fixture(scope="module")
def study(small_output):
    return studymart.open(str(small_output))


def test_frames_have_ordered_categoricals_and_nullable_types(study):
    patients = study.patients
    assert patients["grade"].dtype == pd.CategoricalDtype(["Severe", "Mild", "Médium"], ordered=True)
    types = [str(patients[name].dtype) for name in ("record_id", "weight", "rowid", "with")]
    assert types == ["string", "Float64", "Int64", "boolean"]
    assert patients["weight"][1] is pd.NA and patients["seen"][0] == pd.Timestamp("2025-03-04")
    assert patients.attrs["labels"]["record_id"] == "Record id"
    assert (len(study.visits), list(study.issues["instance"])) == (3, [pd.NA, 2])
    assert list(study.adverse_events["serious"].cat.categories) == ["No", "Yes"]


def test_a_plain_name_means_the_analysis_table_before_the_mart(study):
    for read in (study.table, lambda name: study.sql(f"from {name}")):
        assert list(read("visits")) == ["record_id", "event", "pulse"] and list(read("main.visits")) == ["which"]
        assert list(read("study.visits")) == ["n"] and len(read("births")) == 1 and len(read("issues")) == 2
    assert study.sql("select count(*) as n from patients where smoker = ?", ["Yes"])["n"][0] == 2
    assert "study.births" in study.tables and "raw.study" not in study.tables


def test_mistakes_are_explained(study, tmp_path):
    with pytest.raises(studymart.InputError, match="Did you mean 'patients'"):
        study.table("patient")
    with pytest.raises(studymart.InputError, match="no output here"):
        studymart.open(tmp_path)
    with pytest.raises(studymart.InputError, match="is not a size"):
        studymart.run(tmp_path, tmp_path / "out", memory_limit="lots")


def test_it_cannot_write_and_holds_nothing_open(tmp_path):
    study = studymart.open(write_small_output(tmp_path / "out"))
    with pytest.raises(duckdb.Error, match="read-only"):
        study.sql("delete from patients")
    assert len(study.patients) == 6
    write_output(tmp_path / "next", {"patients": TABLES["visits"]})
    (tmp_path / "next" / "study.duckdb").replace(tmp_path / "out" / "study.duckdb")
    assert len(study.patients) == 3


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import studymart", "dbt duckdb pandas pydantic"),
        ("import studymart.cli.main", "dbt duckdb pandas pyarrow"),
        ("import studymart; studymart.open(sys.argv[1]).patients", "dbt"),
    ],
)
def test_nothing_slow_is_imported_before_it_is_needed(small_output, code, unwanted):
    script = f"import sys; {code}; print(*set(sys.modules) & set(sys.argv[2:]))"
    found = subprocess.run([sys.executable, "-c", script, small_output, *unwanted.split()], capture_output=True)
    assert (found.returncode, found.stdout.strip()) == (0, b"")
