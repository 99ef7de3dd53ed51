"""Decisions, answers and renamed rules, followed over several runs."""

import json
from types import SimpleNamespace

import pytest

from rounds.rounds import Rounds, answered, sheet_rows
from support import read_records, write_records

DAY_1, DAY_2, DAY_3, DAY_4 = "2026-01-10", "2026-01-24", "2026-02-07", "2026-02-21"
RULES = """
rules:
  - {id: five, when: "[potassium] = 5", message: Exactly five}
  - {id: six, when: "[potassium] = 6", message: Exactly six}
"""
RENAMED = """
rules:
  - {id: round_five, when: "[potassium]=5", message: Five again}
  - {id: round_six, was: six, when: "[potassium] >= 6 and [potassium] < 6.1", message: Exactly six}
"""
FIRST = dict.fromkeys(
    ["N_held", "N_withdrawn", "N_moves", "N_wrong", "N_asks", "N_y", "N_fickle", "N_programmed", "S_undone"], "9"
) | {"N_five": "5", "N_six": "6", "N_own_fixed": "4", "N_own_confirmed": "4", "N_old_words": "high"}
SECOND = FIRST | {"N_moves": "10", "N_own_fixed": "4.4"}
ANSWERS = {
    "N_wrong": {"Corrected?": "Confirmed wrong, will fix"},
    "N_asks": {"Site comment": "Chart lost", "CC conclusion": "Permanently unfixable? ask PI"},
    "N_y": {"Corrected?": "Y"},
    "N_fickle": {"Corrected?": "confirmed"},
    "N_programmed": {"CC conclusion": "Programming corrected", "CC note": "Limit raised"},
    "N_five": {"Corrected?": "2"},
    "N_own_fixed": {"Corrected?": "Yes"},
    "N_own_confirmed": {"Corrected?": "Value confirmed correct"},
}


@pytest.fixture(scope="module")
def month(studymart, tmp_path_factory):
    study = Rounds(studymart, tmp_path_factory.mktemp("month"), RULES)
    seen = SimpleNamespace(study=study)
    study.run(DAY_1, FIRST)
    seen.rule_ids = study.ids("N_five", "N_six")
    for record in ("N_own_fixed", "N_own_confirmed"):
        study.do("add", record, "--field", "potassium", "--message", "Please look again")
    study.do("hold", *study.ids("N_held"), "--reason", "Later")
    study.do("withdraw", *study.ids("N_old_words"), "--reason", "For now")
    study.do("release", *study.ids("N_old_words"))
    study.send("--site", "north")
    study.do("withdraw", *study.ids("N_withdrawn", "N_moves"), "--reason", "Known")
    north = study.folder(DAY_1) / "north.xlsx"
    answered(north, north, ANSWERS)
    study.send("--site", "south")
    (study.data / "back").mkdir()
    confirmed = {"S_undone": {"Corrected?": "Value confirmed correct"}}
    answered(study.folder(DAY_1) / "south.xlsx", study.data / "back" / "south.xlsx", confirmed)
    (study.data / "back" / "cut.xlsx").write_bytes(north.read_bytes()[:900])
    study.do("undo")
    study.do("log", study.data / "log.csv")
    old_words = {"study_id": "N_old_words", "form": "Lab", "event": "", "cc_conclusion": "1"}
    write_records(study.data / "old.csv", [old_words | {"msg": "Potassium is not a valid number; please correct"}])
    (study.data / "study.yml").write_text(RENAMED)
    seen.second = study.run(DAY_2, SECOND)
    seen.printed, seen.outcomes = study.printed, study.outcomes()
    seen.notices = sorted(
        study.output.rows("select kind, subject from notices where regexp_matches(kind, 'answer|file')")
    )
    seen.sites = study.output.rows("select site, n_queries, n_answered, median_days_to_answer from query_sites")
    study.send()
    seen.sheet = sheet_rows(study.folder(DAY_2) / "north.xlsx")
    answered(north, north, {"N_fickle": {"Corrected?": "No"}})
    seen.third = study.run(DAY_3, SECOND)
    seen.third_printed = study.printed
    answered(north, north, {"N_fickle": {"Corrected?": "confirmed"}})
    seen.fourth = study.run(DAY_4, SECOND)
    return seen


def test_decisions_last_over_runs_until_a_withdrawn_value_changes(month):
    assert [month.fourth[record] for record in ("N_held", "N_withdrawn")] == ["held", "withdrawn"]
    assert month.second["N_moves"] == "reopened" and "the data changed" in month.sheet["N_moves"]["Status"].value
    assert "held: 1, withdrawn: 1" in month.printed


def test_only_an_exact_answer_closes_a_query(month):
    assert [month.second[record] for record in ("N_wrong", "N_asks", "N_fickle")] == ["repeated"] * 2 + ["confirmed"]
    assert "answered as corrected" in month.sheet["N_y"]["Status"].value


def test_other_text_is_kept_for_the_coordinator(month, tmp_path):
    month.study.do("log", tmp_path / "log.csv")
    unclear = [entry for entry in read_records(tmp_path / "log.csv") if entry["action"] == "unclear_answer"]
    assert {entry["detail"] for entry in unclear} == {"Confirmed wrong, will fix", "Permanently unfixable? ask PI"}
    notes = dict(month.study.output.rows("select record_id, site_note from query_history"))
    assert (notes["N_wrong"], notes["N_asks"]) == ("Confirmed wrong, will fix", "Chart lost")


def test_the_next_sheet_has_the_thread_and_the_reason(month):
    assert month.sheet["N_asks"]["Thread"].value.splitlines() == [
        f"{DAY_2} Site: Chart lost",
        f"{DAY_2} Centre: Permanently unfixable? ask PI",
    ]
    assert month.sheet["N_programmed"]["Thread"].value == f"{DAY_2} Centre: Programming corrected. Limit raised"
    assert "Programming corrected" in month.sheet["N_programmed"]["Status"].value


def test_the_run_says_what_it_read_and_who_is_silent(month):
    lines = [" ".join(line.split()) for line in month.printed.splitlines()]
    start = lines.index("Answers read: 10 (10 new)")
    assert lines[start + 1 : start + 4] == ["1 back/south.xlsx", "1 old.csv", f"8 queries/{DAY_1}/north.xlsx"]
    assert "not answered" not in month.printed and "north (round 3)" in month.third_printed
    assert "N_" not in month.printed and "N_" not in (month.study.output.folder / "summary.json").read_text()
    assert month.notices == [
        *[("answer_not_understood", f"queries/{DAY_1}/north.xlsx")] * 2,
        ("answers_not_read", "back/cut.xlsx"),
        ("file_not_used", "log.csv"),
    ]
    assert month.sites == [("north", 12, 7, 14)]


def test_an_answer_to_an_undone_round_counts(month):
    assert month.second["S_undone"] == month.outcomes["S_undone"] == "confirmed"


def test_an_answer_that_quotes_an_earlier_wording_is_matched(month):
    assert month.second["N_old_words"] == "unfixable"


def test_an_answer_can_be_changed_and_changed_back_in_place(month):
    assert (month.third["N_fickle"], month.fourth["N_fickle"]) == ("repeated", "confirmed")


def test_own_queries_close_like_others(month):
    assert (month.outcomes["N_own_fixed"], month.outcomes["N_own_confirmed"]) == ("resolved", "confirmed")


def test_a_renamed_rule_keeps_its_queries(month):
    assert month.study.ids("N_five", "N_six") == month.rule_ids
    assert (month.fourth["N_five"], month.fourth["N_six"]) == ("confirmed", "repeated")
    asked = "select query_id, check_id from query_history where check_id like 'rule:%'"
    assert month.study.output.rows(asked) == [
        (f"N_five_{DAY_1}_1", "rule:round_five"),
        (f"N_six_{DAY_1}_1", "rule:round_six"),
    ]


def test_the_rounds_add_up(month):
    first, second = json.loads((month.study.output.folder / "summary.json").read_text())["rounds"]
    assert (first["n_open"], second["n_open_before"], second["n_open"]) == (12, 12, 6)
    assert second["n_open_before"] + second["n_new"] + second["n_reopened"] - second["n_closed"] == second["n_open"]
