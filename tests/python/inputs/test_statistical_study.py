"""An SPSS or Stata file's own dictionary, carried through to the marts."""

from datetime import date, datetime, time

import pandas as pd
import pyreadstat
import pytest

from support import read_records, write_records

COLUMNS = {
    "patient_id": [1, 1, 2, 2, 3, 3],
    "visit": [1, 2, 1, 2, 1, 2],
    "site": [1, 1, 1, 1, 2, 2],
    "v1": [1, None, 2, 2, 9, 1],
    "v2": ["Ann", "Ann", "Bo", "Bo", "Cy", "Cy"],
    "smoker": [1, 2, 2, 2, 1, 1],
    "mood": [1, 2, 3, 7, 1, 2],
    "pain": [0, 10, 10, 4, 0, 0],
    "kilos": [70.5, 999, -7, 80, 81, 60],
    "steps": [999, 1, 0, 1, 1, 0],
    "room": ["12", "13", "14", "15", "16", "17"],
    "region": ["NA", "EU", "NA", "NA", "EU", "EU"],
    "seen": [date(2024, 3, day) for day in range(1, 7)],
    "taken": [datetime(2024, 3, 4, 9, minute, 5) for minute in range(6)],
    "v3": [1, 1, 2, 2, 3, 3],
    "woke": [time(7, minute) for minute in range(6)],
}
LABELS = {"v1": "Sex", "v3": "First name", "v2": "Family name", "mood": "Mood today", "kilos": "Body weight"}
VALUE_LABELS = {
    "patient_id": {1: "P-07", 2: "P-08", 3: "P-09"},
    "visit": {1: "Baseline", 2: "Month 6", 3: "Month 12"},
    "site": {1: "Leeds", 2: "York"},
    "v1": {1: "Male", 2: "Female", 9: "Refused"},
    "v3": {1: "Ada", 2: "Ben", 3: "Cleo"},
    "smoker": {1: "Yes", 2: "No"},
    "mood": {1: "Low", 2: "Fair, mostly", 3: "Good"},
    "pain": {0: "None", 10: "Worst"},
    "kilos": {999: "Not weighed"},
    "region": {"NA": "North America", "EU": "Europe"},
}
MISSING = {"v1": [9], "pain": [99], "kilos": [999, {"lo": -9, "hi": -1}]}
CONFIG = """
limits: {med_kilos: {min: 30, max: 200}}
rules:
  - {id: heavy, when: "[med_kilos] > 80.5 and [med_smoker] = 1", message: Heavy}
  - {id: by_label, when: "[med_smoker] = 'No'", message: Never raised}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spss")
    pyreadstat.write_sav(
        pd.DataFrame(COLUMNS),
        folder / "study.sav",
        column_labels=LABELS,
        variable_value_labels=VALUE_LABELS,
        missing_ranges=MISSING,
    )
    (folder / "study.yml").write_text(CONFIG)
    return folder


@pytest.fixture(scope="module")
def spss(run, folder):
    return run(folder)


def described(output, column):
    return dict(output.rows(f"select original_name, {column} from data_dictionary"))


def typed(output, title):
    return output.column(f"select {described(output, 'typed_column')[title]} from visits")


def test_types_come_from_the_file(spss):
    types = described(spss, "data_type")
    assert [types[title] for title in list(COLUMNS)[3:]] == [
        *("categorical", "text", "binary", "categorical", "numeric", "numeric", "numeric"),
        *("text", "categorical", "date", "datetime", "categorical", "time"),
    ]
    for title in ("pain", "steps", "seen", "taken", "woke"):
        assert typed(spss, title) == COLUMNS[title]


def test_codes_are_kept_and_labelled(spss):
    assert spss.rows("select med_smoker, med_smoker_factor, med_smoker_bool from visits limit 2") == [
        ("1", "Yes", True),
        ("2", "No", False),
    ]
    assert typed(spss, "region")[:2] == ["North America", "Europe"]
    assert described(spss, "choices")["v1"] == "1, Male | 2, Female"


def test_a_label_names_a_variable_and_tells_what_it_is(spss):
    assert described(spss, "label")["kilos"] == "Body weight"
    assert described(spss, "is_identifier")["v2"]
    assert described(spss, "choices")["v3"] is None and typed(spss, "v3")[0] == "Ada"
    assert typed(spss, "v1") == ["Male", "Male", "Female", "Female", None, "Male"]


def test_a_missing_value_holds_for_its_own_variable(spss):
    assert typed(spss, "kilos") == [70.5, None, None, 80, 81, 60]
    assert spss.rows("select field, value from cells where state = 'missing_code' order by all") == [
        ("med_kilos", "-7"),
        ("med_kilos", "999"),
        ("med_v1", "9"),
    ]


def test_an_export_keeps_the_files_codes_labels_and_missing_values(studymart, spss, tmp_path):
    assert studymart("export", tmp_path / "files", "--out", spss.folder, "--format", "sav,dta").status == 0
    data, sav = pyreadstat.read_sav(tmp_path / "files" / "visits.sav", user_missing=True)
    for title in ("smoker", "pain", "kilos"):
        assert sav.variable_value_labels[f"med_{title}"] == VALUE_LABELS[title]
    assert list(data["med_kilos"]) == COLUMNS["kilos"]
    declared = {name: {each["lo"] for each in ranges} for name, ranges in sav.missing_ranges.items()}
    assert (declared["med_kilos"], declared["med_pain"]) == ({-7, 999}, {99})
    _, dta = pyreadstat.read_dta(tmp_path / "files" / "visits.dta", user_missing=True)
    assert dta.variable_value_labels["med_pain"].items() >= VALUE_LABELS["pain"].items()
    assert "10 = <bdi>Worst" in (tmp_path / "files" / "codebook.html").read_text()
    assert (
        spss.column("select point_labels from analysis.dictionary where is_identifier and len(point_labels) > 0") == []
    )


def test_only_true_faults_are_queried(spss):
    assert spss.rows("select record_id, event, check_id from issues order by all") == [
        ("P-08", "2", "invalid_choice"),
        ("P-09", "1", "rule:heavy"),
    ]


def test_a_rule_that_names_a_label_is_given_the_code(spss):
    assert spss.notices("not_a_code").keys() == {"by_label"}
    assert "Use its code, '2'" in spss.notices("not_a_code")["by_label"]


def test_labelled_keys(spss):
    assert spss.rows("select event, label from intermediate.int_events order by position") == [
        ("1", "Baseline"),
        ("2", "Month 6"),
    ]
    assert typed(spss, "site") == ["Leeds"] * 4 + ["York"] * 2


def test_the_dictionary_of_init_changes_only_what_is_edited(studymart, run, spss, folder, tmp_path):
    assert studymart("init", folder / "study.sav", "--out", tmp_path).status == 0
    dictionary = tmp_path / "data_dictionary_enhanced.csv"
    entries = {entry["original_name"]: entry for entry in read_records(dictionary)}
    entries["room"]["data_type"] = "numeric"
    entries["mood"] |= {"description": "Spirits", "response_options": "1, Down | 2, Fair | 3, Good | 7, Elated"}
    edited = run(folder, write_records(dictionary, list(entries.values())))
    assert typed(edited, "room") == [12, 13, 14, 15, 16, 17]
    assert typed(edited, "mood")[:4] == ["Down", "Fair", "Good", "Elated"]
    assert described(edited, "label") == described(spss, "label") | {"mood": "Spirits"}
    rest = "select columns(lambda name: name not similar to '.*(room|mood).*') from visits"
    assert edited.records(rest) == spss.records(rest)
    assert edited.column("select check_id from issues") == ["rule:heavy"]


def test_files_that_label_a_code_differently_are_not_stacked(refused, tmp_path):
    for name, labels in (("a", {1: "Male", 2: "Female"}), ("b", {1: "Female", 2: "Male"})):
        frame = pd.DataFrame({"patient_id": [name], "visit": [1], "sex": [1]})
        pyreadstat.write_sav(frame, tmp_path / f"{name}.sav", variable_value_labels={"sex": labels})
    assert "b.sav: a code of 'sex' has another label here than in a.sav" in refused(tmp_path)


def test_a_file_without_ids_is_known_by_its_lines_and_labels(run, tmp_path):
    columns = {"v1": [5, 31, 12, 9], "v2": [1, 9, 0, 8], "VSDTC": ["2024-03-01T09:30", "2024-03-02"] * 2, "visit": 1}
    pyreadstat.write_sav(
        pd.DataFrame(columns), tmp_path / "a.sav", column_labels={"v1": "PHQ-9 total"}, missing_ranges={"v2": [8]}
    )
    (tmp_path / "study.yml").write_text("keys: {patient: none}\ncolumn_missing_codes: {v2: [9, 8]}\n")
    output = run(tmp_path)
    assert output.rows("select record_id, value, check_id from issues") == [("3", "31", "out_of_range")]
    assert (typed(output, "v1"), typed(output, "v2")) == ([5, 31, 12, 9], [1, None, 0, None])
    assert typed(output, "VSDTC") == [date(2024, 3, 1), date(2024, 3, 2)] * 2
