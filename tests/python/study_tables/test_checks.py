import pytest

from support import write_csv

HEADER = [
    "Patient ID",
    "Visit",
    "Visit Date",
    "Age",
    "Gender",
    "Date of birth",
    "Date of birth",
    "MoCA total",
    "Weight",
]
ROWS = [
    ["A", "1", "2026-01-15", "18", "Female", "1950-03-14", "14/03/1950", "30", "70"],
    ["A", "2", "2026-01-16", "120", "female", "", "", "0", "71"],
    ["B", "1", "", "17", "", "1950-03-14", "1951-03-14", "31", "72"],
    ["B", "01", "", "121", "", "", "", "31", "73"],
    ["", "1", "", "", "Male", "", "", "", "74"],
    ["", "1", "", "", "", "", "", "", "75"],
    ["C", "7", "", "", "Male", "", "", "-1", "76"],
    ["C", "1", "", "", "Female", "", "", "", "77"],
    ["c", "1", "", "", "", "", "", "", "78"],
    ["D", "1", "04/20/2025", "", "", "", "", "", "-99"],
    ["D", "2.0", "", "", "", "", "", "", "790"],
]
TOTALS = ["Total", *[""] * 7, "1357"]
CONFIG = """
date_order: dmy
visit_numbers: [1, 2]
missing_codes: [-99]
limits: {phys_weight: {min: 70.50}, cog_moca_total: {min: none}}
checks: {outlier: true}
rules:
  - {id: gain, when: "[phys_weight] - [previous-event-name][phys_weight] > 0.5", message: "Gained {{ 1/0 }} {label}"}
"""


@pytest.fixture(scope="module")
def output(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("checks")
    write_csv(folder / "export.csv", [HEADER, *ROWS, TOTALS])
    (folder / "study.yml").write_text(CONFIG)
    return run(folder)


def found(output, check_id):
    return output.rows(f"select record_id, event, field, value from issues where check_id = '{check_id}'")


def test_a_value_on_a_limit_is_inside(output):
    assert set(found(output, "out_of_range")) == {
        ("A", "1", "phys_weight", "70"),
        ("B", "1", "id_age", "17"),
        ("B", "01", "id_age", "121"),
        ("B", "1", "cog_moca_total", "31"),
        ("B", "01", "cog_moca_total", "31"),
    }


def test_the_three_limit_messages(output):
    assert set(output.column("select message from issues where check_id = 'out_of_range'")) == {
        "Age is not between recommended limits of 18 and 120; please correct or confirm accuracy",
        "Weight is lower than recommended limit of 70.5; please correct or confirm accuracy",
        "MoCA total is higher than recommended limit of 30; please correct or confirm accuracy",
    }


def test_two_spellings_of_one_answer_do_not_conflict(output):
    assert found(output, "conflicting_value") == [
        ("B", "1", "demo_date_of_birth", "1950-03-14 | 1951-03-14"),
        ("C", "7", "id_gender", "Female | Male"),
    ]


def test_duplicates_are_kept_and_queried_once(output):
    assert [issue[0] for issue in found(output, "duplicate_visit")] == ["B"]
    assert output.column("select count(*) from visits") == [len(ROWS)]


def test_rows_without_an_id_are_grouped_with_no_other(output):
    assert [issue[3] for issue in found(output, "missing_key")] == ["export.csv, line 6", "export.csv, line 7"]
    assert output.column("select id_gender from visits where id_patient_id is null") == ["Male", None]


def test_future_and_unexpected_visits(output):
    assert found(output, "future_date") == [("A", "2", "id_visit_date", "2026-01-16")]
    assert found(output, "unexpected_visit") == [("C", "7", "id_visit", "7")]


def test_an_outlier_is_found_and_a_missing_code_is_none(output):
    assert found(output, "outlier") == [("D", "2", "phys_weight", "790")]
    assert output.rows("select state from cells where value = '-99'") == [("missing_code",)]


def test_a_rule_reads_the_previous_visit_and_shows_its_values(output):
    assert output.rows("select record_id, value, message from issues where check_id = 'rule:gain'") == [
        ("A", "[phys_weight] = 71; [previous-event-name][phys_weight] = 70", "Gained {{ 1/0 }} {label}")
    ]


def test_similar_ids_are_reported_and_not_merged(output):
    assert "export.csv line 9, export.csv line 10" in output.notices("similar_ids")["record_id"]
    assert output.column("select id_gender from visits where id_patient_id = 'c'") == [None]


def test_a_visit_that_was_saved_as_a_decimal_is_its_number(output):
    assert output.column("select id_visit from visits where id_patient_id = 'D'") == ["1", "2"]
    assert output.notices("decimal_keys").keys() == {"id_visit"}


def test_a_row_of_totals_is_set_aside(output):
    assert output.rows("from visits where id_patient_id = 'Total'") == []
    assert "line 13," in output.notices("row_set_aside")["export.csv"]


def test_the_date_order_of_study_yml_holds_even_where_only_the_other_fits(output):
    assert found(output, "invalid_value") == [("D", "1", "id_visit_date", "04/20/2025")]


def test_the_example_has_exactly_its_planted_faults(sarcopenia):
    assert sarcopenia.rows("select record_id, field, check_id from issues") == [
        ("001004", "cog_moca_total", "out_of_range"),
        ("001009", "id_age", "out_of_range"),
        ("001012", "med_hba1c", "invalid_value"),
        ("001015", "med_date_of_blood_sample", "invalid_value"),
        ("001017", "med_systolic", "out_of_range"),
        ("001020", "demo_dominant_hand", "conflicting_value"),
        ("001023", "id_visit_date", "future_date"),
        ("001026", "phys_sppb_total", "rule:sppb_sum"),
        ("001030", None, "duplicate_visit"),
        ("001036", "id_visit_no", "unexpected_visit"),
        (None, "id_client_id", "missing_key"),
    ]
