"""The commands between a run and the next. None of them needs dbt."""

import json

import duckdb
import openpyxl
import pytest

from rounds.rounds import DAY, answered, sheet_rows
from studymart.commands import last_output
from studymart.publish.output.folder import building
from support import read_records

ALL_NEW = dict.fromkeys(["N_blank", "N_born", "N_high", "S_high", "S_low"], "new")
LATER = "2026-01-20"


@pytest.fixture(autouse=True)
def no_dbt(monkeypatch):
    monkeypatch.setattr(last_output, "start_dbt", None)


def sent_to(study, day=DAY):
    return {row["study_id"] for row in study.upload(day)}


def test_a_dry_run_counts_by_site_and_check_and_changes_nothing(checked):
    before = checked.files()
    lines = [" ".join(line.split()) for line in checked.send("--dry-run", "--push").splitlines()]
    assert lines[1:6] == [
        "north: 3 queries (3 new)",
        "1 missing_value",
        "2 out_of_range",
        "south: 2 queries (2 new)",
        "2 out_of_range",
    ]
    assert checked.files() == before


def test_a_decision_shows_everywhere_at_once(checked):
    said = checked.do("hold", *checked.ids("N_high"), "--reason", "Asking the lab", "--by", "A. Monitor")
    said += checked.do("withdraw", "--site", "SOUTH", "--check", "out_of_range", "--reason", "Wrong limits")
    assert said.splitlines() == ["Held 1 issue.", "Withdrew 2 issues."]
    wanted = ALL_NEW | {"N_high": "held", "S_high": "withdrawn", "S_low": "withdrawn"}
    folder = checked.output.folder
    assert checked.statuses() == wanted
    assert {row["record_id"]: row["status"] for row in read_records(folder / "issues.csv")} == wanted
    assert json.loads((folder / "summary.json").read_text())["n_open_issues"] == 2
    assert "Held back: 1 issue" in (folder / "report.html").read_text()
    assert checked.output.column("select sum(n_open_issues) from quality_by_patient") == [2]
    checked.send()
    assert sent_to(checked) == {"N_blank", "N_born"} and not (checked.folder(DAY) / "south.xlsx").exists()

    assert "--withdrawn" in checked.do("release", "--field", "potassium")
    checked.do("release", *checked.ids("S_low"))
    assert checked.statuses() == ALL_NEW | {"S_high": "withdrawn"}
    log = checked.output.rows("select action, done_by, reason from queries.qry_log where record_id = 'N_high'")
    assert [log[0], log[1][0]] == [("hold", "A. Monitor", "Asking the lab"), "release"]


def test_a_bad_request_changes_nothing_and_quotes_no_patient(checked):
    before, (known,) = checked.files(), checked.ids("N_high")
    refusals = {
        ("hold", known): "--reason",
        ("withdraw", known, "--reason", " "): "--reason",
        ("hold", "--reason", "x"): "Name the issues",
        ("hold", known, "N_high", "--reason", "x"): "Id number 2",
        ("hold", "--check", "out_of_rang", "--reason", "x"): "Did you mean 'out_of_range'",
        ("send", "--site", "nort"): "Did you mean 'north'",
        ("undo",): "no round",
        ("add", "N_nobody", "--field", "potassium", "--message", "x"): "no such record",
        ("add", "N_high", "--field", "potasium", "--message", "x"): "Did you mean 'potassium'",
        ("add", "N_high", "--field", "potassium", "--message", "x", "--event", "week_1"): "no such event",
        ("log", checked.data / "records.csv"): "no query log",
        ("log", checked.data / "log.pdf"): ".xlsx or .csv",
    }
    for command, said in refusals.items():
        text = checked.do(*command, status=2)
        assert said in text and "N_" not in text
    with building(checked.output.folder):
        assert "another studymart command" in checked.do("hold", known, "--reason", "x", status=2)
    assert checked.files() == before


def test_a_site_is_told_of_a_withdrawal_once_and_asked_again_if_it_is_taken_back(checked):
    checked.send()
    checked.do("withdraw", f"N_high_{DAY}_1", "--reason", "Our mistake")
    assert "1 withdrawal" in checked.send("--as-of", LATER)
    told = sheet_rows(checked.folder(LATER) / "north.xlsx")["N_high"]
    assert told["Status"].value == "Withdrawn, no answer is needed: Our mistake"
    assert "N_high" not in sent_to(checked, LATER) and checked.outcomes()["N_high"] == "withdrawn"
    assert "Nothing has changed" in checked.send("--as-of", LATER)
    checked.send("--as-of", "2026-01-21")
    assert "N_high" not in sheet_rows(checked.folder("2026-01-21") / "north.xlsx")

    checked.do("release", *checked.ids("N_high"))
    checked.send("--as-of", "2026-01-22")
    back = sheet_rows(checked.folder("2026-01-22") / "north.xlsx")["N_high"]
    assert "after all" in back["Status"].value and "Our mistake" in back["Thread"].value
    assert back["Query ID"].value == f"N_high_{DAY}_1"


def test_rounds_for_single_sites_leave_the_others_alone_and_add_up(checked):
    checked.send("--site", "north")
    north = answered(checked.folder(DAY) / "north.xlsx", checked.folder(DAY) / "north.xlsx", {}).read_bytes()
    assert sent_to(checked) == {"N_blank", "N_born", "N_high"}
    assert "Round 2: 2 queries (2 new)" in checked.send("--site", "south")
    assert "Nothing has changed since round 1" in checked.send("--site", "north")
    assert (checked.folder(DAY) / "north.xlsx").read_bytes() == north
    checked.do("hold", *checked.ids("N_high", "S_low"), "--reason", "x")
    checked.send("--site", "north")
    assert (checked.folder(DAY) / "round_1" / "north.xlsx").read_bytes() == north
    checked.do("release", "--site", "north")
    checked.send("--as-of", LATER)
    names = ("n_open_before", "n_new", "n_reopened", "n_closed", "n_open", "n_sent")
    rounds = json.loads((checked.output.folder / "summary.json").read_text())["rounds"]
    assert [tuple(each[name] for name in names) for each in rounds] == [
        (0, 3, 0, 0, 3, 3),
        (3, 2, 0, 0, 5, 2),
        (5, 0, 0, 1, 4, 2),
        (4, 0, 1, 1, 4, 4),
    ]


def test_a_plain_send_warns_of_the_site_that_has_just_been_sent_its_sheet(checked):
    checked.send("--site", "north")
    assert "still hold for: north." in checked.send("--dry-run")
    assert "still hold" not in checked.send("--dry-run", "--as-of", LATER)
    assert "still hold for: north." in checked.send()
    assert "still hold" not in checked.send()


def test_a_round_dated_in_the_future_is_undone_and_its_ids_are_not_given_again(checked):
    assert "queries undo" in checked.send("--as-of", "2962-03-15")
    assert "queries undo" in checked.do("send", status=2)
    checked.do("undo", "--reason", "Slip in the year")
    assert checked.statuses() == ALL_NEW and checked.outcomes() == {}
    assert checked.output.rows("from query_rounds") == []
    assert [path.name for path in checked.folder("2962-03-15").iterdir()] == ["round_1_undone"]
    assert "Round 2: 5 queries (5 new)" in checked.send()
    first = checked.upload(DAY)
    assert {row["queryid"] for row in first} == {f"{record}_{DAY}_1" for record in ALL_NEW}
    checked.do("undo")
    assert "Round 3: 5 queries (5 new)" in checked.send()
    assert checked.upload(DAY) == first
    assert checked.output.rows("select distinct first_round, age_days from query_history") == [(3, 0)]


def test_a_query_of_ones_own_is_an_issue_like_any_other(checked):
    question = ("add", "S_fine", "--field", "potassium", "--message", "=Was it haemolysed?")
    assert "S_fine" not in checked.do(*question)
    assert "already asked" in checked.do(*question)
    checked.do("add", "N_born", "--field", "born", "--message", "Is the year right?")
    own = "select site, form, field, value, check_id, status from issues where record_id = 'S_fine'"
    assert checked.output.rows(own) == [("south", "lab", "potassium", "4", "manual", "new")]
    checked.send()
    cells = sheet_rows(checked.folder(DAY) / "south.xlsx")["S_fine"]
    assert (cells["Message"].value, cells["Message"].data_type) == ("=Was it haemolysed?", "s")
    assert "2030" not in (checked.output.folder / "report.html").read_text()
    assert sheet_rows(checked.folder(DAY) / "north.xlsx")["N_born"]["Value"].value == "(masked)"


def test_issues_are_chosen_by_form_and_event(studymart, heart_failure, tmp_path):
    output = heart_failure.copy_to(tmp_path / "out")
    ((form, label),) = output.rows("select form, event_label from issues where check_id = 'missing_form'")
    wanted = output.column(f"select issue_id from issues where form = '{form}' and event_label = '{label}' order by 1")
    studymart("queries", "hold", "--form", form, "--event", label, "--reason", "x", "--out", output.folder)
    assert output.column("select issue_id from issues where status = 'held' order by 1") == wanted
    refused = studymart("queries", "release", "--event", "2031-05-06", "--out", output.folder)
    assert refused.status == 2 and "no issue has this event" in refused.text and "2031" not in refused.text


def test_an_open_query_moves_to_another_site_with_its_patient(checked):
    checked.send()
    with duckdb.connect(checked.output.folder / "study.duckdb") as db:
        db.execute("update checks.findings set site = 'south' where record_id = 'N_high'")
    checked.do("hold", *checked.ids("S_low"), "--reason", "x")
    checked.send("--as-of", LATER)
    account = "select site, n_open_before, n_new, n_closed, n_open from query_rounds where round = 2"
    assert checked.output.rows(account) == [("north", 2, 0, 0, 2), ("south", 3, 0, 1, 2)]
    assert checked.output.rows("select site, n_awaited from query_sites") == [("north", 2), ("south", 2)]


def test_an_own_query_needs_no_arm_but_its_patients(studymart, heart_failure, tmp_path):
    output = heart_failure.copy_to(tmp_path / "out")
    with duckdb.connect(output.folder / "study.duckdb") as db:
        db.execute("""
            update intermediate.int_events set label = 'Week 4 (Arm 1: A)' where event = 'week_4_arm_1';
            update intermediate.int_events set label = 'Week 4 (Arm 2: B)' where event = 'week_12_arm_1';
            delete from intermediate.int_schedule where event = 'week_12_arm_1';
        """)
    question = ("102", "--field", "systolic", "--event", "week 4", "--message", "Please check")
    studymart("queries", "add", *question, "--out", output.folder)
    assert output.column("select event from issues where check_id = 'manual'") == ["week_4_arm_1"]


def test_an_own_query_finds_its_event_and_instance(studymart, heart_failure, tmp_path):
    output = heart_failure.copy_to(tmp_path / "out")

    def add(record, *options):
        return studymart("queries", "add", record, *options, "--message", "Please check", "--out", output.folder).text

    ((record, event, label, value),) = output.rows(
        "select record_id, event, event_label, value from issues where field = 'systolic' and check_id = 'out_of_range'"
    )
    ((patient, field, instance),) = output.rows(
        "select record_id, field, instance from issues where check_id = 'rule:drug_listed_twice'"
    )
    assert "several events" in add(record, "--field", "systolic")
    assert "--instance" in add(patient, "--field", field)
    assert "no instance 99" in add(patient, "--field", field, "--instance", 99)
    assert "Added" in add(record, "--field", "systolic", "--event", label.upper())
    assert "Added" in add(patient, "--field", field, "--instance", instance)
    found = output.rows("select field, value, event, instance from issues where check_id = 'manual'")
    assert found == [("systolic", value, event, None), ("drug", "2", "baseline_arm_1", instance)]


def test_the_log_holds_every_query_round_and_decision_in_both_formats(checked, tmp_path):
    checked.do("hold", *checked.ids("S_low"), "--reason", "=Wait")
    checked.send("--by", "A. Monitor")
    checked.do("undo", "--reason", "Too soon")
    for name in ("log.csv", "log.xlsx", "log.xlsx"):
        assert "7 entries" in checked.do("log", tmp_path / name)
    entries = read_records(tmp_path / "log.csv")
    assert [entry["action"] for entry in entries] == ["hold", "round", *["sent"] * 4, "undo"]
    assert (entries[0]["reason"], entries[1]["done_by"], entries[-1]["reason"]) == ("'=Wait", "A. Monitor", "Too soon")
    assert all(entry["done_at_utc"] != "NA" for entry in entries) and "2030" not in str(entries)
    book = openpyxl.load_workbook(tmp_path / "log.xlsx")
    assert book.sheetnames == ["Log", "Queries", "Rounds", "Comments"] and book["Log"].max_row == 8
    assert (tmp_path / "log.xlsx").stat().st_mode & 0o077 == 0
