"""A trial kept in a nurse's workbook, with a sheet of patients and a sheet of visits."""

from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

from study_tables.workbooks import write_workbook
from support import built_once, read_records

SITES, VISITS = ("Leeds", "York", "Hull"), ("Baseline", "Week 6", "Month 3")
# The last of them is not overdue yet.
STOPPED = (1, 7, 13, 16, 19, 22, 25, 34)
CONFIG = """
sheets: [Patients, Visits]
required: [med_randomised_to, med_pain_0_10]
rules:
  - {id: order, when: "[med_randomised] < [med_consented]", message: Randomised before consent}
  - {id: pregnant, when: "[id_sex] = 'M' and [med_pregnant] = 'Yes'", message: A pregnant man}
"""


def patients():
    rows = {
        number: {
            "Study No.": f"P{number:02}",
            "Hospital number": f"RX{7000 + number}",
            "Hospital": SITES[number % 3],
            "GP name": f"Dr {'ABC'[number % 3]}",
            "Sex": "MF"[number % 2],
            "Consented": "2025-01-10",
            "Randomised": "2025-01-12",
            "Randomised to": ("Exercise", "Usual care")[number % 2],
            "Height": 150 + number,
            "DOB": f"19{30 + number}-05-20",
            "Status": "Withdrawn" if number == 12 else "In follow-up",
        }
        for number in range(1, 38)
    }
    rows[2]["Randomised to"] = ""
    rows[3]["Randomised"] = "2025-01-02"
    rows[8]["DOB"] = "2038-05-20"
    rows[10]["Randomised to"] = "Excercise"
    rows[5]["Height"] = "tall"
    return [list(rows[1]), *(list(row.values()) for row in rows.values()), list((rows[7] | {"Height": 190}).values())]


def visits():
    """The last patient has had none yet, and most of York's have stopped coming."""
    rows = {
        (number, visit): {
            "Study No": f"P{number:02}",
            "Visit": visit,
            "Pain (0-10)": number % 10,
            "Pregnant": "No",
            "Visit date": str(date(2025, 1, 12) + timedelta(4 * number + 45 * VISITS.index(visit))),
            "Result": number + 0.5 if number % 2 else "Negative",
        }
        for number in range(1, 37)
        for visit in VISITS
        if visit == "Baseline" or number not in STOPPED
    }
    rows[4, "Month 3"]["Pregnant"] = "Yes"
    rows[9, "Week 6"]["Pain (0-10)"] = 15
    rows[11, "Week 6"]["Visit"] = "6 wks"
    rows[34, "Baseline"]["Visit date"] = "2025-08-20"
    rows[6, "Week 6"]["Pain (0-10)"] = ""
    return [list(rows[1, "Baseline"]), *(list(row.values()) for row in rows.values())]


@pytest.fixture(scope="module")
def trial(run, tmp_path_factory):
    def build(out):
        folder = tmp_path_factory.mktemp("workbook")
        write_workbook(folder / "trial.xlsx", {"Patients": patients(), "Visits": visits()})
        (folder / "study.yml").write_text(CONFIG)
        return run(folder, out=out)

    return built_once("workbook_trial", tmp_path_factory, build)


def test_each_fault_is_one_query_that_names_its_sheet(trial):
    assert trial.rows("select record_id, site, event, form_label, field, check_id from issues order by all") == [
        ("P02", "Hull", "Baseline", "Patients", "med_randomised_to", "missing_value"),
        ("P03", "Leeds", "Baseline", None, None, "rule:order"),
        ("P04", "York", "Month 3", None, None, "rule:pregnant"),
        ("P05", "Hull", "Baseline", "Patients", "phys_height", "invalid_value"),
        ("P06", "Leeds", "Week 6", "Visits", "med_pain_0_10", "missing_value"),
        ("P07", "York", None, "Patients", "phys_height", "conflicting_value"),
        ("P08", "Hull", "Baseline", "Patients", "demo_dob", "future_date"),
        ("P09", "Leeds", "Week 6", "Visits", "med_pain_0_10", "out_of_range"),
    ]


def test_a_patient_without_visits_is_a_patient_and_no_visit(trial):
    assert trial.rows("select site, phys_height from analysis.patients where record_id = 'P37'") == [("York", 187)]
    assert trial.rows("select count(*), count(event), count(distinct record_id) from analysis.visits") == [(92, 92, 36)]
    assert not trial.notices("visit_not_numbered")


def test_a_hospital_number_and_a_doctors_name_are_identifiers(trial):
    identifiers = trial.column("select original_name from data_dictionary where is_identifier order by position")
    assert identifiers == ["Hospital number", "GP name", "DOB"]


def test_the_arm_is_the_randomised_group(trial):
    assert trial.rows("select arm, med_randomised_to from analysis.patients where record_id <= 'P02'") == [
        ("Usual care", "Usual care"),
        (None, None),
    ]
    assert not trial.notices("analysis_renamed")


def test_misspellings_and_mixed_results_get_a_notice(trial):
    notices = trial.notices("similar_answers")
    assert notices.keys() == {"med_randomised_to", "id_visit"}
    assert "in 'Patients'" in notices["med_randomised_to"]
    assert "for the patient at trial.xlsx (Visits) line 25." in notices["med_randomised_to"]
    assert trial.notices("numbers_among_words").keys() == {"med_result"}


def test_dropout_is_seen_without_an_exit_date_in_the_settings(trial):
    query = "select site, numerator from site_signals where signal = 'dropout' order by site"
    assert trial.rows(query) == [("Hull", 0), ("Leeds", 1), ("York", 7)]


def test_a_sites_sheet_shows_titles_and_a_shared_arm_follows_its_variable(trial, studymart, tmp_path):
    out = trial.copy_to(tmp_path / "out").folder
    assert studymart("queries", "send", "--out", out).status == 0
    (sheet,) = out.glob("queries/*/Leeds.xlsx")
    rows = CalamineWorkbook.from_path(sheet).get_sheet_by_index(0).to_python()
    assert [row[3:5] for row in rows[2:]] == [["Form", "Field"], ["", ""], *[["Visits", "Pain (0-10)"]] * 2]
    assert studymart("export", tmp_path / "shared", "--out", out, "--deidentify", "--format", "csv").status == 0
    shared = read_records(tmp_path / "shared" / "patients.csv")
    assert {row["arm"] for row in shared} == {"Exercise", "Usual care", "NA"}
    assert "med_status" in shared[0] and "id_hospital_number" not in shared[0]
