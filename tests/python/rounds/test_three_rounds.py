from types import SimpleNamespace

import pytest

from rounds.rounds import Rounds, answered, sheet_rows
from support import write_records

DAY_1, DAY_2, DAY_3 = "2026-01-10", "2026-02-09", "2026-03-11"
CONFIG = "redcap: {url: 'https://redcap.example.org/redcap/api/', project_id: 12, version: 14.5.1}"
FIRST = {
    "N_fixed": "12",
    "N_returns": "13",
    "N_not_fixed": "14",
    "N_confirmed": "9.1",
    "N_changed": "9.1",
    "N_unfixable": "",
    "N_only_says_no": "",
    "N_confirms_blank": "",
    "N_overruled": "8",
    "N_garbled": "8",
    "N_masked": "2030-05-06",
    "S_absent": "15",
    "S_formula": "=1+1",
    "S_by_id": "9",
    "S_by_wording": "9",
}
CONFIRM = {"Corrected?": "Value confirmed correct"}
ANSWERS = {
    "N_fixed": {"Corrected?": "Yes"},
    "N_not_fixed": {"Corrected?": "Yes"},
    "N_confirmed": CONFIRM,
    "N_changed": CONFIRM,
    "N_unfixable": {"Corrected?": "No", "Site comment": "No sample", "CC conclusion": "Permanently unfixable"},
    "N_only_says_no": {"Corrected?": "No"},
    "N_confirms_blank": CONFIRM,
    "N_overruled": CONFIRM | {"CC conclusion": "Not closed"},
    "N_garbled": {"Corrected?": "ask the lab"},
}
SECOND = {record: value for record, value in FIRST.items() if record != "S_absent"} | {"N_fixed": "4", "N_returns": "4"}
THIRD = SECOND | {"N_returns": "13", "N_changed": "91", "N_confirmed": "9.10", "S_absent": "15", "S_late": "7"}
THIRD |= {"S_answered_early": "9"}


def raw_answers(message):
    """As the documentation project exports them. Another tool sent the last two, one of them for a record to come."""
    by_wording = {"form": "Lab", "event": "NA", "msg": message}
    return [
        {"queryid": f"S_by_id_{DAY_1}_1", "corrected": 2},
        {"queryid": "from_r_7", "study_id": "S_by_wording", "cc_conclusion": 1} | by_wording,
        {"queryid": "from_r_8", "study_id": "S_answered_early", "corrected": 2} | by_wording,
    ]


@pytest.fixture(scope="module")
def story(studymart, tmp_path_factory):
    folder = tmp_path_factory.mktemp("rounds")
    study, seen = Rounds(studymart, folder, CONFIG), SimpleNamespace()
    seen.study = study
    seen.first = study.run(DAY_1, FIRST)
    seen.history_before_sending = study.outcomes()
    study.send()
    seen.sent_again = study.send()
    returned = answered(study.folder(DAY_1) / "north.xlsx", folder / "returned.xlsx", ANSWERS)
    (message,) = (row["msg"] for row in study.upload(DAY_1) if row["study_id"] == "S_by_wording")
    seen.second = study.run(DAY_2, SECOND, returned, write_records(folder / "answers.csv", raw_answers(message)))
    seen.unmatched = study.output.notices("answer_not_matched")
    seen.second_outcomes = study.outcomes()
    seen.second_notices = study.output.column("select kind from notices where kind like 'answer%'")
    study.send()
    (study.data / "study.yml").write_text(CONFIG + "\nchecks: {invalid_value: false}")
    seen.third = study.run(DAY_3, THIRD, returned)
    study.send()
    return seen


def test_a_run_opens_no_round(story):
    assert story.first == dict.fromkeys(FIRST, "new") and story.history_before_sending == {}


def test_sending_again_makes_no_duplicates(story):
    assert "Nothing has changed since round 1" in story.sent_again
    upload = story.study.upload(DAY_1)
    assert list(upload[0]) == ["queryid", "study_id", "date_query", "form", "event", "msg"]
    assert sorted(row["queryid"] for row in upload) == sorted(f"{record}_{DAY_1}_1" for record in FIRST)


def test_answers_close_only_what_they_may(story):
    closed = {record: status for record, status in story.second.items() if status != "repeated"}
    assert closed == {
        "N_confirmed": "confirmed",
        "N_changed": "confirmed",
        "N_unfixable": "unfixable",
        "S_by_id": "confirmed",
        "S_by_wording": "unfixable",
    }
    assert sorted(story.second_notices) == ["answer_not_accepted", "answer_not_matched", "answer_not_understood"]
    assert {row["study_id"] for row in story.study.upload(DAY_2)} == story.second.keys() - closed.keys()


def test_a_record_that_is_absent_is_not_resolved(story):
    assert [story.second_outcomes[record] for record in ("N_fixed", "N_returns", "S_absent")] == [
        "resolved",
        "resolved",
        "not_checked",
    ]


def test_a_changed_or_returning_value_reopens_even_when_the_old_answer_is_passed_again(story):
    assert {record: status for record, status in story.third.items() if status != "repeated"} == {
        "N_changed": "reopened",
        "N_returns": "reopened",
        "N_confirmed": "confirmed",
        "N_unfixable": "unfixable",
        "S_late": "new",
        "S_by_id": "confirmed",
        "S_by_wording": "unfixable",
        "S_answered_early": "confirmed",
    }


def test_an_answer_that_matches_nothing_is_named_and_kept_until_it_does(story):
    assert "line 4" in story.unmatched["answers.csv"]
    assert story.third["S_answered_early"] == "confirmed"


def test_a_check_that_is_off_resolves_nothing(story):
    assert story.second["S_formula"] == "repeated" and "S_formula" not in story.third
    assert story.study.outcomes()["S_formula"] == "not_checked"


def test_the_sheet_says_that_a_correction_did_not_arrive(story):
    rows = sheet_rows(story.study.folder(DAY_2) / "north.xlsx")
    assert "answered as corrected" in rows["N_not_fixed"]["Status"].value
    assert rows["N_not_fixed"]["Query ID"].value == f"N_not_fixed_{DAY_1}_1"


def test_each_site_gets_a_workbook_that_is_ready_to_use(story):
    north, south = (sheet_rows(story.study.folder(DAY_1) / f"{site}.xlsx") for site in ("north", "south"))
    assert south.keys() == {"S_absent", "S_formula", "S_by_id", "S_by_wording"}
    assert (south["S_formula"]["Value"].value, south["S_formula"]["Value"].data_type) == ("=1+1", "s")
    assert north["N_masked"]["Value"].value == "(masked)"
    assert north["N_fixed"]["Link"].hyperlink.target == (
        "https://redcap.example.org/redcap/redcap_v14.5.1/DataEntry/index.php?pid=12&id=N_fixed&page=lab"
    )
    sheet = north["N_fixed"]["Link"].parent
    assert sheet.freeze_panes == "C4" and sheet.auto_filter.ref and len(sheet.data_validations.dataValidation) == 2


def test_the_history_keeps_rounds_ages_and_outcomes(story):
    history = {
        row[0]: row[1:]
        for row in story.study.output.rows(
            "select record_id, first_round, last_round, age_days, outcome from query_history"
        )
    }
    assert history.keys() == THIRD.keys()
    assert history["N_fixed"] == (1, 1, 30, "resolved") and history["N_unfixable"] == (1, 1, 30, "unfixable")
    assert history["N_returns"] == (1, 3, 60, "open") and history["S_late"] == (3, 3, 0, "open")


def test_the_counts_by_round_and_site(story):
    counts = (
        "select round, n_open, n_new, n_reopened, n_resolved, median_age_days from query_rounds where site = 'north'"
    )
    assert story.study.output.rows(counts) == [(1, 11, 11, 0, 0, 0), (2, 6, 0, 0, 2, 30), (3, 8, 0, 2, 0, 60)]


def test_everything_sent_is_private(story):
    for path in story.study.output.folder.rglob("*"):
        assert path.stat().st_mode & 0o777 == (0o700 if path.is_dir() else 0o600), path
