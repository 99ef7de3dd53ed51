from datetime import date

import pytest

from support import EXAMPLES, read_records


def of_first_patient(project, name, table="visits"):
    return project.column(f"select {name} from analysis.{table} where record_id = '1'")


def test_each_lands_in_the_table_of_its_inputs(project):
    homes = dict(
        project.rows(
            "select name, list(table_name order by table_name) from analysis.dictionary where is_derived group by 1"
        )
    )
    assert homes["first_weight"] == homes["last_gain"] == homes["last_dose"] == homes["due"] == ["patients"]
    assert homes["percent"] == homes["tag"] == ["visits"]
    assert homes["gain"] == homes["age"] == ["extra_arm_1", "visits"]
    assert homes["per_kg"] == ["visits_form"]


@pytest.mark.parametrize(
    ("table", "name", "expected"),
    [
        ("visits", "gain", [0, 2, -1]),
        ("visits", "heavy", ["No", "Yes", "No"]),
        ("visits", "step", [None, 2, -3]),
        ("visits", "age", [64, 65, 65]),
        ("visits", "old", ["Yes", "Yes", "Yes"]),
        ("visits", "tag", ["1{{ 1 }}one_arm_1", "1{{ 1 }}two_arm_1", "1{{ 1 }}three_arm_1"]),
        ("extra_arm_1", "gain", [1, None]),
        ("visits_form", "per_kg", [0.1, 0.25, 0.5]),
        ("visits_form", "dose_step", [None, 12, None]),
        ("patients", "first_weight", [80]),
        ("patients", "last_gain", [-1]),
        ("patients", "last_dose", [20]),
        ("patients", "due", [date(2025, 1, 8)]),
    ],
)
def test_formulas(project, table, name, expected):
    assert of_first_patient(project, name, table) == expected


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("percent", [41.667, None, 37.5]),
        ("summed", [10.667, None, 10]),
        ("turned", [5, None, 3.5]),
        ("pointed", [0, None, 4]),
    ],
)
def test_scores(project, name, expected):
    assert of_first_patient(project, name) == pytest.approx(expected, abs=5e-4)


def test_a_missing_code_and_a_hidden_box_are_no_answers(project):
    assert project.rows("select percent, pointed from analysis.visits where record_id = '2' limit 1") == [(None, 0)]
    assert project.column("select n_kinds from analysis.patients") == [1, None, None]


def test_a_recorded_total_raises_a_query_only_beyond_its_rounding(project):
    found = "select record_id, event, field, value from issues where check_id = 'derived_mismatch'"
    assert project.rows(found) == [("1", "three_arm_1", "total", "11")]


def test_the_dictionary_has_the_definition_and_follows_identifiers(project):
    described = {row["name"]: row for row in project.records("from analysis.dictionary where is_derived")}
    assert described["gain"]["definition"] == "[weight] - [one_arm_1][weight]"
    assert described["turned"]["definition"] == (
        "Mean of q1, q2; items range from 1 to 5; reversed: q2; blank unless every item is answered"
    )
    assert described["old"]["inputs"] == ["age"]
    assert {name for name, row in described.items() if row["is_identifier"]} == {"age", "old"}
    assert [each["label"] for each in described["old"]["codes"]] == ["No", "Yes"]


def test_a_result_outside_its_choices_is_blank_and_counted(project):
    assert of_first_patient(project, "odd") == ["Top", None, None]
    assert project.notices("derived_not_listed")["odd"].startswith("2 results")


def test_a_study_table_is_scored_by_its_words_and_within_its_range(table):
    assert table.rows("select score, burden, change from analysis.visits where record_id = 'A'") == [
        (0, 3, 0),
        (2, 2, 1),
        (4, 1, 2),
    ]
    assert table.column("select woman from analysis.patients") == [1, 0, 1]
    assert "baseline" in table.notices("derived_input_absent")["lost"]


def stage(row):
    def number(title):
        text = next(text for name, text in row.items() if title in name)
        return float(text) if text else None

    if number("Right") is None:
        return None
    grip, mass = (27, 7.0) if row["Gender"] == "Male" else (16, 5.5)
    if max(number("Right"), number("Left")) >= grip:
        return "No sarcopenia"
    if number("muscle mass") / number("Height") ** 2 >= mass:
        return "Probable"
    return "Severe" if number("Gait speed - ") <= 0.8 else "Confirmed"


def test_the_sarcopenia_examples_stage_follows_ewgsop2(sarcopenia):
    rows = read_records(EXAMPLES / "sarcopenia" / "audit_export.csv")
    expected = {(row["Client ID"], row["Visit No"]): stage(row) for row in rows if row["Client ID"]}
    found = sarcopenia.rows("select record_id, event, ewgsop2_stage from analysis.visits")
    assert {(record_id, event): each for record_id, event, each in found} == expected
    assert {"No sarcopenia", "Probable", "Severe"} < set(expected.values())
