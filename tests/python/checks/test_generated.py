import shutil
from datetime import timedelta

import pytest

from generators import heart_failure, sarcopenia
from support import EXAMPLES, write_csv

ISSUES = "select record_id, event, field, check_id from issues"
# Sex, grip, muscle mass and gait speed at a height of 2 m, and the stage of sarcopenia that they give.
STAGES = {
    ("Male", 27, 20, 0.5): "No sarcopenia",
    ("Male", 26.9, 28, 0.5): "Probable",
    ("Male", 26.9, "", 0.5): "Probable",
    ("Male", 26.9, 27.9, 0.81): "Confirmed",
    ("Male", 26.9, 27.9, 0.8): "Severe",
    ("Female", 16, 20, 0.5): "No sarcopenia",
    ("Female", 15.9, 22, 0.5): "Probable",
    ("Female", 15.9, 21.9, ""): "Confirmed",
    ("Female", "", 21.9, 0.5): None,
    ("", 10, 20, 0.5): None,
}


def project(folder, rows):
    shutil.copytree(EXAMPLES / "heart_failure", folder, dirs_exist_ok=True)
    heart_failure.write_project(folder, rows)
    return folder


def test_a_valid_redcap_study_has_no_issues(run, tmp_path):
    output = run(project(tmp_path, heart_failure.invent(400, seed=11)))
    assert output.rows(ISSUES) == [] and output.rows("from notices") == []


@pytest.fixture(scope="module")
def valid_table(run, tmp_path_factory):
    """Invented patients, and one more for each case of STAGES."""
    columns = ("Gender", "Grip strength - 0. Right", sarcopenia.MUSCLE_MASS, "Gait speed")
    rows = sarcopenia.invent(300, seed=12) + [
        {"Client ID": f"case_{number}", "Visit No": 1, "Height (m)": 2, "Grip strength - 1. Left": case[1] and 1}
        | dict(zip(columns, case, strict=True))
        for number, case in enumerate(STAGES)
    ]
    export = write_csv(tmp_path_factory.mktemp("valid") / "export.csv", sarcopenia.as_table(rows))
    return run(export, EXAMPLES / "sarcopenia" / "study.yml")


def test_a_valid_audit_study_has_no_issues(valid_table):
    assert valid_table.rows(ISSUES) == []


def test_the_stage_turns_exactly_at_its_cut_offs(valid_table):
    stages = "select ewgsop2_stage from analysis.visits where record_id like 'case%' order by record_id"
    assert valid_table.column(stages) == list(STAGES.values())


def test_exactly_the_planted_faults_of_every_kind_are_found(run, tmp_path):
    rows = heart_failure.invent(120, seed=13)
    expected = heart_failure.plant_faults(rows)

    def row_of(record, event):
        return next(row for row in rows if (row["record_id"], row["redcap_event_name"]) == (record, event))

    rows.append(row_of("118", "week_4_arm_1"))
    rows.append(row_of("119", "week_4_arm_1") | {"record_id": "", "bmi": ""})
    row_of("121", "week_26_arm_1")["visit_date"] = heart_failure.AS_OF + timedelta(400)
    row_of("122", "week_4_arm_1")["sex"] = 3 - row_of("122", "baseline_arm_1")["sex"]
    row_of("124", "baseline_arm_1")["creatinine"] = 590
    rows.append(row_of("125", "week_4_arm_1") | {"redcap_event_name": "extra_arm_1"})
    expected |= {
        ("118", "week_4_arm_1", None, "duplicate_visit"),
        (None, "week_4_arm_1", "record_id", "missing_key"),
        ("121", "week_26_arm_1", "visit_date", "future_date"),
        ("122", "week_4_arm_1", "sex", "conflicting_value"),
        ("124", "baseline_arm_1", "creatinine", "outlier"),
        ("125", "extra_arm_1", "redcap_event_name", "unexpected_visit"),
    }
    config = project(tmp_path, rows) / "study.yml"
    more = (
        "checks:\n  outlier: {fields: [creatinine]}\n"
        "  missing_value: {forms: [clinic_visit, blood_tests, medication]}\n"
    )
    visits = "visit_numbers: [baseline_arm_1, week_4_arm_1, week_12_arm_1, week_26_arm_1, any_time_arm_1]\n"
    config.write_text(config.read_text().replace("checks:\n", more) + visits)
    expected.remove(("101", "baseline_arm_1", "lvef", "missing_value"))

    output = run(tmp_path)
    found = output.rows(ISSUES)
    assert set(found) == expected and len(found) == len(expected)
    # These two need settings of their own, and are planted in the tests of derived variables and of monitoring.
    elsewhere = {"derived_mismatch", "implausible_change"}
    kinds = {check.split(":")[0] for *_, check in found}
    assert kinds == set(output.column("select check_id from raw.checks")) - elsewhere


def test_the_example_is_what_its_generator_writes_and_has_its_faults(example, tmp_path):
    rows = heart_failure.invent(48, seed=3)
    assert set(example("heart_failure").rows(ISSUES)) == heart_failure.plant_faults(rows)
    heart_failure.write_project(tmp_path, rows)
    for path in tmp_path.iterdir():
        assert path.read_text() == (EXAMPLES / "heart_failure" / path.name).read_text()
