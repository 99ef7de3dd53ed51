"""What studymart assumes of a table gives way to the table's data, but a lone slip is still a query."""

from datetime import date

import pytest

from support import write_records

N_PATIENTS = 20


def record(patient, visit):
    def only(patients, value, usual):
        return value if patient in patients and visit == 1 else usual

    return {
        "Patient ID": f"P{patient:02}",
        "Seen on": f"{patient + 5}.{['', '02.2021', '09.2021', '01.2022'][visit]}",
        "Age": only([19], 7, 16 + 2 * max(patient - 1, 0) + (patient == 1)),
        "WHO-5": 4 * patient + 10,
        "MoCA": only([3], 45, only([4, 5], 999, 25)),
        "Height": only([6], -99, 1.5 + patient / 100),
        "age_yrs": only([2], 140, 5 + patient // 2),
        "Asthma": only([1, 2], 9, patient % 2),
        "Wheeze": only([1, 2], 9, patient % 2),
        "Study day": [0, -7, 1, 29][visit],
        "Pulse": only([1], 77, 60 + 2 * patient),
        "Weight": 80 + patient,
        "Scan date": only([6], "01.01.2999", "14.03.2022"),
        "Zinc": "." if patient % 3 else f" {patient}.5",
        "Iron": "UNK" if patient % 3 else patient + 2,
        "Ferritin": only([1, 2, 3, 4, 5, 6, 7, 8], ".a", patient + 20),
        "CRP": only([1], "<5", only([2], "<3", only([3], ">200", only([4], "1..0", patient)))),
        "Glucose": only([1, 2, 3], "not done", only([4], "hgih", patient)),
        "pt_sex": ["", "F", "", "M" if patient == 8 else "F"][visit],
        "EDUC": 12 if visit == 1 else "",
        "Treatment arm": ["", "A", "", "B"][visit],
        "Arm": "Left" if visit == 1 else "",
        "Allocation": ("Drug", "Placebo")[patient % 2] if visit == 1 else "",
        "Date of birth": f"{1980 + patient}-01-02",
        "DOB": f"{2000 + patient}-03-04",
    }


@pytest.fixture(scope="module")
def output(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("assumptions")
    write_records(folder / "a.csv", [record(patient, visit) for patient in range(N_PATIENTS) for visit in (3, 1, 2)])
    (folder / "study.yml").write_text(
        "keys: {visit: Seen on, visit_date: Seen on}\nmissing_codes: [UNK, 77]\ncolumn_missing_codes: {Wheeze: [9]}\n"
    )
    return run(folder)


def described(output, what):
    return {title: rest for title, *rest in output.rows(f"select original_name, {what} from data_dictionary")}


def test_only_the_slips_are_queried(output):
    assert set(output.rows("select field, value from issues")) == {
        ("id_age", "7"),
        ("med_age_yrs", "140"),
        ("cog_moca", "45"),
        ("med_crp", "1..0"),
        ("med_glucose", "hgih"),
        ("med_pt_sex", "F | M"),
    }


def test_limits_give_way_as_far_as_the_data_go(output):
    limits = described(output, "minimum, maximum")
    assert [limits[title] for title in ("Age", "WHO-5", "MoCA")] == [["16", "120"], ["0", None], ["0", "30"]]
    assert output.notices("limit_gave_way").keys() == {"id_age", "med_age_yrs", "cog_who_5"}


def test_likely_codes_are_named_and_kept(output):
    notices = output.notices("likely_missing_code")
    assert notices.keys() == {"cog_moca", "phys_height", "med_scan_date", "med_ferritin", "med_asthma"}
    assert 'missing_codes: ["-99"]' in notices["phys_height"]
    assert output.column("select min(phys_height_numeric) from visits") == [-99]


def test_a_code_that_is_a_value_elsewhere_is_kept_to_its_column(output):
    assert """'column_missing_codes: {"Asthma": ["9"]}'""" in output.notices("likely_missing_code")["med_asthma"]
    assert output.rows("select distinct med_wheeze_bool from visits where med_wheeze = '9'") == [(None,)]
    assert output.rows("select distinct med_age_yrs_numeric from visits where med_age_yrs = '9'") == [(9,)]


def test_a_code_for_the_whole_table_that_may_blank_real_values_is_named(output):
    assert output.notices("code_among_values").keys() == {"med_pulse"}


def test_blanks_and_codes_do_not_count_against_a_type(output):
    types = described(output, "data_type")
    assert {types[title][0] for title in ("Zinc", "Iron", "Ferritin", "CRP", "Glucose")} == {"numeric"}
    assert output.rows("from cells where value = '.'") == []
    assert output.notices("type_gave_way").keys() == {"med_crp", "med_glucose"}


def test_short_titles_are_time_invariant_unless_the_data_say_otherwise(output):
    categories = described(output, "name, category")
    assert [categories[title] for title in ("pt_sex", "EDUC", "Treatment arm", "Arm")] == [
        ["med_pt_sex", "time_invariant"],
        ["med_educ", "time_invariant"],
        ["med_treatment_arm", "time_varying"],
        ["med_arm", "time_varying"],
    ]
    assert output.notices("invariance_gave_way").keys() == {"med_treatment_arm"}


def test_an_allocation_is_the_patients_and_stays_among_the_visits_as_entered(output):
    own = "where record_id = 'P01'"
    assert output.rows(f"select arm, med_allocation from analysis.patients {own}") == [("Placebo", "Placebo")]
    assert output.column(f"select med_allocation from analysis.visits {own}") == ["Placebo", None, None]


def test_birth_dates_of_two_people_are_not_folded(output):
    assert output.notices("columns_not_folded") and not output.notices("columns_folded")
    assert output.rows("select demo_date_of_birth, demo_dob from visits limit 1") == [("1980-01-02", "2000-03-04")]


def test_dates_as_visits_are_in_date_order(output):
    assert output.rows("select id_seen_on_date, med_pt_sex from visits where id_patient_id = 'P08'") == [
        (date(2021, 2, 13), "F"),
        (date(2021, 9, 13), "F"),
        (date(2022, 1, 13), "M"),
    ]
