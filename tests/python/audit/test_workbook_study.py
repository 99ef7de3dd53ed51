"""A trial kept in a nurse's workbook, with a sheet of patients and a sheet of visits."""

import pytest

from audit.workbooks import write_workbook
from support import built_once

SITES, VISITS = ("Leeds", "York", "Hull"), ("Baseline", "Week 6", "Month 3")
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
        }
        for number in range(1, 38)
    }
    rows[2]["Randomised to"] = ""
    rows[3]["Randomised"] = "2025-01-02"
    rows[5]["Height"] = "tall"
    return [list(rows[1]), *(list(row.values()) for row in rows.values()), list((rows[7] | {"Height": 190}).values())]


def visits():
    """The last patient has had none yet."""
    rows = {
        (number, visit): {
            "Study No": f"P{number:02}",
            "Visit": visit,
            "Pain (0-10)": number % 10,
            "Pregnant": "No",
        }
        for number in range(1, 37)
        for visit in VISITS
    }
    rows[4, "Month 3"]["Pregnant"] = "Yes"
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
    ]


def test_a_patient_without_visits_is_a_patient_and_no_visit(trial):
    assert trial.rows("select site, phys_height from analysis.patients where record_id = 'P37'") == [("York", 187)]
    assert trial.rows("select count(*), count(event), count(distinct record_id) from analysis.visits") == [
        (108, 108, 36)
    ]
    assert not trial.notices("visit_not_numbered")


def test_a_hospital_number_and_a_doctors_name_are_identifiers(trial):
    identifiers = trial.column("select original_name from data_dictionary where is_identifier order by position")
    assert identifiers == ["Hospital number", "GP name"]
