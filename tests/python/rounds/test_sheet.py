import duckdb
import openpyxl
import pytest

from studymart.rounds.shown import show_values
from studymart.rounds.workbook import COLUMNS, write_workbook

# The printable width of landscape Letter, and what Excel makes of a column's width, in points.
PAPER, POINTS_PER_CHARACTER, PADDING = (11 - 0.6) * 72, 5.25, 3.75


@pytest.fixture(scope="module")
def shown(heart_failure):
    def call(check_id, field, value):
        with duckdb.connect(heart_failure.folder / "study.duckdb", read_only=True) as db:
            line = {"record_id": "101", "check_id": check_id, "field": field, "masked_value": value}
            return show_values(db, [line])[0]["masked_value"]

    return call


@pytest.mark.parametrize(
    ("check_id", "field", "value", "wanted"),
    [
        ("hidden_value", "sex", "1", "Female (1)"),
        ("conflicting_value", "sex", "1 | 2", "Female (1) | Male (2)"),
        ("invalid_choice", "nyha", "5", "5"),
        ("out_of_range", "systolic", "1", "1"),
        ("hidden_value", "sex", "(masked)", "(masked)"),
        ("rule:a", None, "[sex] = 2; [creatinine] = ND", "Sex: Male (2)\nCreatinine (umol/L): Not done (ND)"),
        ("rule:a", None, "[record-name] = 101; [sex] = (blank)", "[record-name] = 101\nSex: (blank)"),
    ],
)
def test_values_are_shown_with_their_labels(shown, check_id, field, value, wanted):
    assert shown(check_id, field, value) == wanted


@pytest.mark.parametrize(
    ("validation", "limit"), [("date_dmy", "31-01-2020"), ("datetime_mdy", "01-31-2020"), ("date_ymd", "2020-01-31")]
)
def test_a_date_and_its_limit_are_shown_in_one_order(validation, limit):
    with duckdb.connect() as db:
        db.execute(f"""
            create schema intermediate; create schema raw;
            create table intermediate.int_variables as
                select 'seen' as field, '{validation}' as validation, null as code;
            create table intermediate.int_fields as select 'seen' as field, 'Seen since 2019-05-06' as label;
            create table intermediate.int_events (event varchar, label varchar);
            create table raw.choices (field varchar, code varchar, label varchar);
            create table raw.missing_codes (code varchar, label varchar);
        """)
        line = {"record_id": "1", "check_id": "out_of_range", "field": "seen", "masked_value": "2020-01-31"}
        (shown,) = show_values(db, [line | {"message": "Seen since 2019-05-06 is before 2020-01-31; please correct"}])
    assert (shown["masked_value"], shown["message"]) == (
        limit,
        f"Seen since 2019-05-06 is before {limit}; please correct",
    )


def test_a_sheet_has_a_title_tells_the_owners_apart_and_prints_legibly(tmp_path):
    line = {column.key: "https://h.example/" for column in COLUMNS if column.key}
    write_workbook(tmp_path / "a.xlsx", "Heart & lung, Riverside, round 1 of 2026-01-15", [line])
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Queries"]
    assert sheet["A1"].value == "Data queries: Heart & lung, Riverside, round 1 of 2026-01-15"
    assert "send this file back" in sheet["A2"].value
    fills = {title.value: cell.fill.fgColor.rgb for title, cell in zip(sheet[3], sheet[4], strict=True)}
    assert fills["Corrected?"] == fills["Site comment"] != fills["CC conclusion"] == fills["CC note"] != fills["Value"]
    width = sum(column.width * POINTS_PER_CHARACTER + PADDING for column in COLUMNS[:-2])
    assert sheet.print_area.endswith("$N$4") and sheet["A4"].font.size * PAPER / width >= 7.5
