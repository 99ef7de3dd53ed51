"""Which sheets of a workbook are read, and how they are paired. Nothing is built here."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from study_tables.workbooks import write_workbook
from studymart.config.file import ConfigFile, read_config
from studymart.config.model import Config
from studymart.errors import InputError
from studymart.sources.files.discover import discover
from studymart.sources.landing import Landing
from studymart.sources.tables.exports import choose_exports
from studymart.sources.tables.load import land_table
from studymart.sources.tables.sheets import sheets_to_state

IDS = ["P1", "P2", "P3", "P4"]
PATIENTS = [["The patient log"], ["Study No.", "Site", "Height"], *([p, "North", 160 + n] for n, p in enumerate(IDS))]
VISITS = [["Study No", "Visit", "Pain"], *([p, v, 3] for p in IDS for v in ("Week 6", "Month 3", "Baseline"))]
BLOODS = [
    ["Study No", "Visit", "Test", "Result"],
    *([p, "Baseline", t, 5] for p in IDS for t in ("Hb", "K", "Na", "Ca")),
]
EVENTS = [["Study No", "Term", "Grade"], ["P2", "Fall", 1]]
BOOK = {"Read me": [["Ring the office"]], "Patients": PATIENTS, "Visits": VISITS, "Bloods": BLOODS, "AEs": EVENTS}


@pytest.fixture
def read(tmp_path):
    """The rows as dictionaries, and the notices by kind."""

    def call(sheets, config="", name="study.xlsx"):
        inputs = discover([write_workbook(tmp_path / name, sheets)], None, None)
        (tmp_path / "study.yml").write_text(config)
        tables = choose_exports(inputs, read_config(tmp_path / "study.yml") if config else ConfigFile(), [])
        rows = [dict(zip(table.header, cells, strict=True)) for table in tables for _, cells in table.rows()]
        return rows, {notice.kind: notice.message for notice in inputs.notices}

    return call


def test_without_the_setting_the_notice_and_init_suggest_it(read, tmp_path):
    rows, notices = read(BOOK)
    assert len(rows) == 16 and """'sheets: ["Patients", "Visits"]'""" in notices["sheet_not_used"]
    assert sheets_to_state(discover([tmp_path / "study.xlsx"], None, None)) == [["Patients"], ["Visits"]]


@pytest.mark.parametrize("copy", [VISITS[:-1], [[*row, "X"] for row in VISITS[:9]]])
def test_an_old_copy_is_not_suggested(read, copy):
    assert (
        "list them under 'sheets'" in read({"Data": [[*row, "Y"] for row in VISITS], "Old": copy})[1]["sheet_not_used"]
    )


@pytest.mark.parametrize("name", ["study.xlsx", "study.xls"])
def test_a_patients_values_stand_on_the_first_visit_and_the_site_on_each(read, name):
    rows, notices = read(BOOK, "sheets: [patients, Visits]", name)
    assert rows[3:6] == [
        {"Study No.": "P2", "Site": "North", "Height": height, "Visit": visit, "Pain": "3"}
        for visit, height in (("Week 6", ""), ("Month 3", ""), ("Baseline", "161"))
    ]
    assert notices.keys() == {"title_skipped", "sheet_not_used"} and "Read me, Bloods, AEs" in notices["sheet_not_used"]


@settings(max_examples=4)
@given(later=st.permutations([row for row in VISITS[1:] if row[1] != "Baseline"]))
def test_sorting_a_sheet_moves_no_value(read, later):
    rows, _ = read(BOOK | {"Visits": [VISITS[0], *later]}, "sheets: [Patients, Visits]")
    found = {(row["Study No."], row["Visit"]) for row in rows if row["Height"]}
    assert found == {(patient, "Week 6") for patient in IDS}


def test_no_row_is_lost_where_sheets_disagree(read):
    patients = [*PATIENTS, ["P5", "South", 170], ["P1", "North", 199]]
    rows, notices = read(
        {"Patients": patients, "Visits": [*VISITS, ["P9", "Baseline", 1]]}, "sheets: [Patients, Visits]"
    )
    assert [(row["Study No."], row["Visit"], row["Height"]) for row in rows[12:]] == [
        ("P9", "Baseline", ""),
        ("P5", "", "170"),
        ("P1", "", "199"),
    ]
    assert "'Visits', line 14" in notices["patient_not_listed"]
    assert "'Patients', line 8" in notices["patient_listed_twice"]
    assert "'Patients': 1." in notices["patient_without_rows"]


def test_a_visits_values_are_copied_to_each_of_its_rows(read):
    rows, _ = read(BOOK, "sheets: [Visits, Bloods]")
    assert [(row["Visit"], row["Test"], row["Pain"]) for row in rows if row["Study No"] == "P1"] == [
        *(("Baseline", test, "3") for test in ("Hb", "K", "Na", "Ca")),
        ("Week 6", "", "3"),
        ("Month 3", "", "3"),
    ]


def test_a_second_entry_in_a_log_is_no_duplicate(tmp_path):
    book = {"Patients": PATIENTS, "AEs": [*EVENTS, ["P2", "Rash", 2], ["P3", "Fall", 1], ["P4", "Fall", 1]]}
    inputs, landing = discover([write_workbook(tmp_path / "study.xlsx", book)], None, None), Landing(tmp_path)
    land_table(inputs, ConfigFile(Config(sheets=["Patients", "AEs"])), landing)
    shape = next(json.loads(path.read_text()) for name, path in landing.take_spools() if name == "table_shape")
    assert shape["has_undeclared_rows"] and shape["is_log"]


def test_sheets_with_the_same_titles_are_stacked(read):
    rows, _ = read({"York": [["ID", "Kg"], [1, 70], [2, 80]], "Hull": [["Kg", "ID"], [90, 3]]}, "sheets: [York, Hull]")
    assert rows[1:] == [{"ID": "2", "Kg": "80", "Sheet": "York"}, {"ID": "3", "Kg": "90", "Sheet": "Hull"}]


def test_a_sheet_for_each_visit_must_be_declared(read):
    book = {
        "Patients": PATIENTS,
        "Baseline": [["Study No", "Pain", "Kg"], *([p, 7, 80] for p in IDS)],
        "Week 6": [["Study No", "Pain"], *([p, 2] for p in IDS)],
    }
    config = "sheets: [Patients, [Baseline, Week 6]]\n"
    with pytest.raises(InputError, match="If each sheet is a visit"):
        read(book, config)
    rows, _ = read(book, config + "keys: {visit: Sheet}")
    assert [list(row.values()) for row in rows[::4]] == [
        ["P1", "North", "160", "7", "80", "Baseline"],
        ["P1", "North", "", "2", "", "Week 6"],
    ]


def test_ids_that_start_again_are_paired_with_their_site(read):
    people = [(site, number) for site in "AB" for number in (1, 2, 3)]
    book = {
        "Patients": [["Site", "ID", "Code"], *([s, n, f"{s}{n}"] for s, n in people)],
        "Visits": [["Site", "ID", "Visit"], *([s, n, v] for s, n in people[::-1] for v in (1, 2))],
    }
    with pytest.raises(InputError, match="If ids start again"):
        read(book, "sheets: [Patients, Visits]")
    rows, _ = read(book, "sheets: [Patients, Visits]\nkeys: {patient: [Site, ID]}")
    assert [row["Code"] for row in rows[::2]] == [row["Site"] + row["ID"] for row in rows[::2]]


@pytest.mark.parametrize(
    ("sheets", "problem"),
    [
        ("[Patient]", "has no sheet 'Patient', or it is empty. Did you mean 'Patients'?"),
        ("[Visits, visits]", "listed twice"),
        ("[Visits, Read me]", "'Read me' has no patient column"),
        ("[Visits, AEs]", "'Visits' and 'AEs' both have several rows for a patient"),
        ("[Visits, Others]", "most ids under 'Study No' on 'Others' are not under"),
    ],
)
def test_what_cannot_be_paired_is_refused(read, sheets, problem):
    with pytest.raises(InputError) as refusal:
        read(BOOK | {"Others": [["Study No", "Kg"], ["X1", 70], ["X2", 80]]}, f"sheets: {sheets}")
    assert str(refusal.value).startswith("study.yml, line 1 (sheets)") and problem in str(refusal.value)
