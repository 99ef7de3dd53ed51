"""`make compare` reports each kind of planted change, and nothing that differs in every run."""

import json
from contextlib import chdir
from pathlib import Path

import duckdb
import openpyxl
import pytest
from compare.cache import key_of
from compare.catalogue import all_studies, chosen
from compare.differences import differences
from compare.months import write_months
from compare.recorder.recording import Recording, table_of_lines
from compare.recorder.snapshot import Snapshots

from support import ROOT

USUAL = {
    "day": "2026-03-01",
    "load_id": "a" * 32,
    "seconds": 1.5,
    "weight": "70.5",
    "type": "double",
    "order": "asc",
    "issue_id": "4f1c",
    "seen": "2025-06-01 08:30:00",
    "schema": "forms",
    "exported": "70.5",
    "sheet_cell": 12,
    "status": "0",
    "printed": "Open issues: 1",
    "marks": "<text>North</text><svg><path/></svg><text>South</text>",
}


@pytest.fixture
def found(tmp_path):
    """The differences between a small output folder and one with the given changes."""

    def record(side, values):
        (output := tmp_path / side / "output").mkdir(parents=True)
        with duckdb.connect(output / "study.duckdb") as database:
            database.execute(
                """
                create table visits as
                    select id, cast(weight as {type}) as weight, timestamp '{seen}' as seen
                    from (values ('101', '{weight}'), ('102', '81.5')) as rows (id, weight) order by id {order};
                create table issues as select '{issue_id}' as issue_id;
                create table study_summary as select '{load_id}' as load_id, timestamp '{day} 09:00:01' as loaded_at;
                create schema {schema}; create table {schema}.labs as select 1 as id;
                create schema staging; create table staging.{side} as select 1 as id;
                """.format(side=side, **values)
            )
        (output / "patients.csv").write_text(f"id,weight\n101,{values['exported']}\n")
        summary = {"load_id": values["load_id"], "seconds": {"build": values["seconds"]}}
        (output / "summary.json").write_text(json.dumps(summary, indent=2))
        (output / "report.html").write_text(f"<h1>Sites</h1><svg>{values['marks']}</svg>")
        workbook = openpyxl.Workbook()
        workbook.active.append([values["sheet_cell"]])
        workbook.save(output / "north.xlsx")
        with chdir(output.parent):
            tables = Snapshots(output.parent).of(Path("output"))
        tables["exit status"], tables["standard output"] = map(table_of_lines, (values["status"], values["printed"]))
        Recording([values["day"]], {"run": tables}).write(output.parent / "recording.json.gz")
        return Recording.read(output.parent / "recording.json.gz")

    return lambda **changes: [
        line.strip() for line in differences(record("base", USUAL), record("tree", USUAL | changes))
    ]


@pytest.mark.parametrize(
    ("change", "place", "line"),
    [
        ({"weight": "70.50001"}, "table main.visits", "weight: '70.5' -> '70.50001'"),
        ({"seen": "2025-06-01 08:31:00"}, "table main.visits", "-> '2025-06-01 08:31:00'"),
        ({"type": "float"}, "table main.visits", "column weight: type DOUBLE -> FLOAT"),
        ({"order": "desc"}, "table main.visits", "the rows are in another order, from row 1"),
        ({"issue_id": "77aa"}, "table main.issues", "issue ids only in the tree (1): 77aa"),
        ({"schema": "working"}, "table forms.labs", "only in the base"),
        ({"exported": "70.50"}, "output/patients.csv", "weight: '70.5' -> '70.50'"),
        ({"sheet_cell": "12"}, "output/north.xlsx sheet Sheet", "'12 (int, General)' -> '12'"),
        ({"status": "2"}, "exit status", "'0' -> '2'"),
        ({"printed": "Open issues: 2"}, "standard output", "-> 'Open issues: 2'"),
        ({"marks": USUAL["marks"].replace("South", "West")}, "output/report.html", "-> '<text>West</text>'"),
    ],
)
def test_a_planted_change_is_reported(found, change, place, line):
    lines = found(**change)
    assert [each for each in lines if each.startswith("run: ")] == [f"run: {place}"]
    assert any(each.endswith(line) for each in lines), lines


def test_what_differs_in_every_run_is_not_reported(found):
    noise = {
        "day": "2026-03-02",
        "load_id": "b" * 32,
        "seconds": 2.25,
        "weight": "70.50000000001",
        "printed": "Cleaning and checking (step 2 of 4): model 9 of 171 ...\nOpen issues: 1",
        "marks": "<text>South</text><svg><path/></svg><text>North</text>",
    }
    assert found(**noise) == []


def test_generated_studies_are_the_same_each_time_and_change_in_their_second_month(tmp_path, capsys):
    studies = chosen(all_studies(ROOT, tmp_path / "absent"), ["generated"])
    assert "Skipped: ../shared/cases is absent." in capsys.readouterr().out
    for study in studies:
        one, other = (tmp_path / side / study.name for side in ("one", "other"))
        write_months(study, one)
        write_months(study, other)
        assert key_of("commit", study.plan, one) == key_of("commit", study.plan, other), study.name
        assert key_of("commit", study.plan, one / "month_1") != key_of("commit", study.plan, one / "month_2")


def test_a_pattern_that_matches_no_study_is_refused(tmp_path):
    with pytest.raises(LookupError, match="No study matches 'heart'"):
        chosen(all_studies(ROOT, tmp_path), ["heart_failure", "heart"])
