import re

import pytest

from support import read_records, write_csv, write_records

LONG_TITLE = "How did the participant feel " + "and then " * 25
NAMES = [
    ("Client ID", "id_client_id"),
    ("Visit No", "id_visit_no"),
    ("Raw DSS Score", "cog_raw_dss_score"),
    ("15. Number of education years - 230", "demo_number_of_education_years"),
    ("BMI - 0. Height", "phys_bmi_height"),
    ("Did you fall?", "ae_did_you_fall"),
    ("HbA1c - 333", "med_hba1c"),
    ("_variable_", "med_variable"),
    ("Variable (with) [brackets] & symbols!", "med_variable_with_brackets_symbols"),
    ("already_clean_variable_name", "med_already_clean_variable_name"),
    ("cog_moca_total_score", "cog_moca_total_score"),
    ("Drug Injection - 1. Dose - 504", "adh_drug_injection_dose"),
    ("Sleep\r\nquality", "med_sleep_quality"),
    ("Dose - 2.5 mg", "med_dose_2_5_mg"),
    ("Pulse", "med_pulse_v1"),
    ("Pulse", "med_pulse_v2"),
    ("Pulse v1", "med_pulse_v1_column_17"),
    ("Créatinine sérique", "med_creatinine_serique"),
    ("Давление", "med_davlenie"),
    ("体重", "med_tizhong"),
    ("גובה", "med_gvvh"),
    ("???", "med_column_22"),
    (LONG_TITLE, "med_how_did_the_participant_feel" + "_and_then" * 25),
    ("Trail making A", "cog_trail_making_a"),
    ("Scan date", "med_scan_date"),
    ("Scan", "med_scan"),
    ("Safety FINAL", None),
    ("1. Study number - 8", "demo_study_number"),
    ("2. Headache - 9", "ae_headache"),
    ("Adherence Form", None),
    ("1. Study number - 8", "demo_study_number"),
    ("2. Missed any? - 10", "adh_missed_any"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("naming")
    own = {"Client ID": "001017", "Visit No": "1", "Scan": "2024-02-01"}
    write_csv(
        folder / "a.csv",
        [[title for title, _ in NAMES], [own.get(title, "7" if name else "") for title, name in NAMES]],
    )
    (folder / "study.yml").write_text("domains:\n  cognitive: [trail making]\n")
    return folder


@pytest.fixture(scope="module")
def output(run, folder):
    return run(folder)


def test_each_title_gets_its_name(output):
    expected = list(dict.fromkeys(name for _, name in NAMES if name))
    assert output.column("select name from data_dictionary order by position") == expected


def test_names_are_plain_identifiers(output):
    assert all(re.fullmatch("[a-z][a-z0-9_]*", name) for name in output.records("from visits")[0])


def test_ids_keep_their_zeros(output):
    assert output.column("select id_client_id from visits") == ["001017"]


def test_a_companion_gives_way_to_a_real_variable(output):
    assert output.column("select typed_column from data_dictionary where name = 'med_scan'") == ["med_scan_date_2"]
    assert output.rows("select med_scan_date, med_scan_date_2::varchar from visits") == [("7", "2024-02-01")]


def test_dropped_and_folded_columns_are_named(output):
    assert output.notices("column_dropped").keys() == {"Safety FINAL", "Adherence Form"}
    assert output.notices("columns_folded").keys() == {"demo_study_number"}


def test_the_dictionary_that_init_writes_gives_the_same_marts(studymart, run, folder, output, tmp_path):
    assert studymart("init", folder, "--out", tmp_path).status == 0
    again = run(folder / "a.csv", tmp_path)
    for mart in ("visits", "adverse_events", "issues"):
        assert again.records(f"from {mart}") == output.records(f"from {mart}")
    assert not again.notices("column_inferred")
    second = studymart("init", folder, "--out", tmp_path)
    assert second.status == 2 and "not overwritten" in second.text


def test_a_dictionary_names_what_it_lists_and_the_rest_is_inferred(run, tmp_path):
    header = ["Who", "When", "New question", "Score", "Score", "Empty FINAL"]
    write_csv(tmp_path / "a.csv", [header, ["A", "1", "Yes", "3", "40", ""]])
    write_csv(tmp_path / "b.csv", [header[::-1], ["", "4", "5", "No", "1", "B"]])
    listed = [("Who", "id_client_id"), ("When", "id_visit_no"), ("Score...3", 'first "x"'), ("Score...4", "select")]
    listed += [("Empty FINAL", "kept"), ("Gone", "gone")]
    entries = [
        {
            "original_name": title,
            "new_name": name,
            "variable_category": "time_varying",
            "score_range": "0-10" * (name == "select"),
        }
        for title, name in listed
    ]
    write_records(tmp_path / "dictionary.csv", entries)
    output = run(tmp_path)
    columns = 'id_client_id, "first ""x""", "select", kept, med_new_question_bool'
    assert output.rows(f"select {columns} from visits") == [("A", "3", "40", None, True), ("B", "4", "5", None, False)]
    assert output.notices("column_inferred").keys() == {"New question"}
    assert output.notices("field_not_in_export").keys() == {"gone"}
    assert [(issue["field"], issue["check_id"]) for issue in read_records(output.folder / "issues.csv")] == [
        ("select", "out_of_range")
    ]
