"""The rules that docs/architecture.md gives for the dbt project."""

import csv
import re

import yaml

from support import ROOT

MODELS = ROOT / "models"
LATER_FILES = [
    *(path for path in MODELS.rglob("*.sql") if not path.is_relative_to(MODELS / "staging")),
    *(ROOT / "macros").glob("*.sql"),
]


def later_files_with(pattern):
    return [path.name for path in LATER_FILES if re.search(pattern, re.sub(r"--.*", "", path.read_text()))]


def test_only_staging_reads_a_source():
    assert later_files_with(r"source\(|\b(raw|history)\.") == []


def test_no_later_model_asks_for_the_kind_of_export():
    assert later_files_with(r"is_redcap|'redcap'|'audit'") == []


def test_the_seed_describes_each_check_and_names_no_other():
    checks = {path.stem.removeprefix("chk_") for path in (MODELS / "checks").glob("chk_*.sql")} - {"study_sql"}
    with (ROOT / "seeds" / "checks.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert sorted(row["check_id"] for row in rows if not row["message_id"]) == sorted(checks)
    lists = ("check_id", "withholds_on_cell", "withholds_readers", "delays_readers")
    assert {name for row in rows for column in lists for name in row[column].split()} == checks
    assert all(row["wording"] for row in rows)


def test_what_decides_a_query_a_change_or_a_score_has_a_unit_test_beside_it():
    patterns = ("checks/**/*", "queries/*", "changes/int_*change*", "signals/**/*", "analysis/steps/int_derived_*")
    # The funnels only draw the report's charts.
    deciding = [path for pattern in patterns for path in MODELS.glob(f"{pattern}.sql") if path.stem != "sig_funnels"]
    untested = []
    for path in deciding:
        beside = path.with_suffix(".test.yml")
        tests = yaml.safe_load(beside.read_text())["unit_tests"] if beside.exists() else []
        untested += [path.stem] * (path.stem not in {test["model"] for test in tests})
    assert deciding and untested == []
