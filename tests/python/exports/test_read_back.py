"""Each format is read by a program that did not write it."""

import csv
import json
import shutil
import subprocess
from datetime import date, datetime, time
from functools import partial

import duckdb
import openpyxl
import pandas as pd
import pytest

from exports.small_output import LONG_LABEL, LONG_NAME, LONG_NOTE, TABLES, category, column, write_output
from exports.small_output import blank as blank_for
from studymart.publish.dataset import staging
from studymart.publish.export import workbook, writing
from studymart.publish.formats import stata
from support import read_records

needs_pspp = pytest.mark.skipif(not shutil.which("pspp"), reason="there is no pspp on PATH")
read_excel = partial(pd.read_excel, engine="openpyxl")
IDS = ["007", "008", "009", "010", "011", "012"]
STATA_NAME = "cog_phq9_often_littl_energy_x337"

R_CHECKS = r"""
library(haven)
rds <- readRDS("patients.rds")
stopifnot(
    identical(levels(rds$grade), c("Severe", "Mild", "M\u00e9dium")), identical(levels(rds$smoker), c("No", "Yes")),
    identical(attr(rds$grade, "codes"), c("3", "1", "7")), !is.ordered(rds$grade),
    identical(as.character(rds$grade[1:3]), c("Mild", "Severe", NA)),
    attr(rds$record_id, "label") == "Record id", attr(rds$weight, "unit") == "kg", attr(rds$seen, "label") == "Seen",
    identical(na_tag(rds$weight), c(NA, "a", "b", "x", "z", NA)), !any(is.nan(rds$weight)),
    identical(as.vector(rds$with[1:3]), c(TRUE, FALSE, NA)), is.integer(rds$rowid), is.na(rds$note[4]),
    format(rds$clock[1]) == "09:30:00",
    identical(levels(readRDS("adverse_events.rds")$serious), c("No", "Yes"))
)
sav <- read_sav("patients.sav")
dta <- read_dta("patients.dta")
for (frame in list(rds, sav, dta)) stopifnot(
    frame$record_id[1] == "007", frame$weight[1] == 70.25, all(is.na(frame$weight[-1])),
    frame$seen[1:2] == as.Date(c("2025-03-04", "1899-12-30")), all(is.na(frame$seen[3:6])),
    frame$seen_at[1] == as.POSIXct("2025-01-02 03:04:05", tz = "UTC"),
    frame$note[2] == rds$note[2], frame$note[3] == "\u05e9\u05dc\u05d5\u05dd",
    as.character(as_factor(frame$side))[1:2] == c("=Left", "Right"), all(is.na(frame$side[3:4])),
    as.character(as_factor(frame$grade))[1:2] == c("Mild", "Severe")
)
stopifnot(
    identical(na_tag(dta$weight), na_tag(rds$weight)), na_tag(dta$seen)[3] == "a",
    as.character(as_factor(dta$weight))[2:5] == c("Unknown (UNK)", "Not done (-99)", "Hidden by logic", "Unreadable"),
    identical(na_tag(read_dta("visits.dta")$pulse), c(NA, "y", NA)),
    nrow(read_sav("adverse_events.sav")) == 0, nrow(read_dta("adverse_events.dta")) == 0
)
"""


def pspp(path, *commands):
    syntax = "\n".join((f'get file="{path}".', *commands, ""))
    result = subprocess.run(["pspp", "-O", "format=csv", "-"], input=syntax, capture_output=True, text=True, check=True)
    assert "warning" not in result.stdout + result.stderr
    return list(csv.reader(result.stdout.splitlines()))


def sav_rows(path, tmp_path, *options):
    subprocess.run(["pspp-convert", *options, path, tmp_path / "sav.csv"], check=True)
    return read_records(tmp_path / "sav.csv")


def notes(folder):
    return json.loads((folder / "manifest.json").read_text())["notes"]


def test_csv_has_labels_and_iso_dates_and_no_formula(exported):
    first, second, third, *_ = read_records(exported / "patients.csv")
    assert list(first) == [name for name, *_ in TABLES["patients"]]
    assert [first[name] for name in ("record_id", "grade", "seen", "weight")] == ["007", "Mild", "2025-03-04", "70.25"]
    assert (first["note"], first["side"], second["note"], third["grade"]) == ("'=SUM(1,2)", "'=Left", LONG_NOTE, "NA")
    entries = {row["name"]: row for row in read_records(exported / "dictionary.csv") if row["table"] == "patients"}
    assert entries["grade"]["codes"] == "3, Severe | 1, Mild | 7, Médium"
    assert entries[LONG_NAME]["stata_name"] == STATA_NAME


def test_reasons_are_a_table_too_without_the_plain_blanks(exported):
    rows = [row for row in read_records(exported / "missing_reasons.csv") if row["field"] == "weight"]
    assert [(row["record_id"], row["reason"], row["code"]) for row in rows] == [
        ("008", "missing_code", "UNK"),
        ("009", "missing_code", "-99"),
        ("010", "hidden_by_logic", "NA"),
        ("011", "unreadable", "NA"),
    ]


def test_parquet_keeps_values_and_the_order_of_levels(exported, small_output):
    with duckdb.connect(small_output / "study.duckdb", read_only=True) as db:
        written = db.read_parquet(str(exported / "patients.parquet")).fetchall()
        assert written == db.sql("from analysis.patients").fetchall()
    frame = pd.read_parquet(exported / "patients.parquet")
    assert frame["grade"].dtype == pd.CategoricalDtype(["Severe", "Mild", "Médium"], ordered=True)
    assert (frame["with"].dtype, frame["rowid"].dtype) == ("boolean", "Int32")
    assert frame.attrs["labels"][LONG_NAME] == LONG_LABEL


def test_excel_has_typed_cells_and_a_sheet_of_variables(exported):
    book = openpyxl.load_workbook(exported / "patients.xlsx")
    header, first, second, *_ = book.worksheets[0].iter_rows()
    cells = {title.value: cell for title, cell in zip(header, first, strict=True)}
    assert [cells[name].value for name in ("record_id", "grade", "weight", "seen", "clock")] == [
        *("007", "Mild", 70.25),
        *(datetime(2025, 3, 4), time(9, 30)),
    ]
    assert (cells["note"].value, cells["note"].data_type) == ("=SUM(1,2)", "s")
    assert LONG_NOTE in [cell.value for cell in second]
    assert ("weight", "Weight", "number", "kg", None, "[lbs] * 0.4536") in book["variables"].values


def test_r_reads_rds_spss_and_stata_alike(exported, tmp_path):
    if not shutil.which("Rscript") or subprocess.run(["Rscript", "-e", "library(haven)"]).returncode:
        pytest.skip("there is no R with haven")
    (tmp_path / "checks.R").write_text(R_CHECKS)
    result = subprocess.run(["Rscript", tmp_path / "checks.R"], cwd=exported, capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_pandas_reads_statas_codes_labels_and_extended_missing_values(exported):
    options = {"convert_missing": True, "convert_categoricals": False, "convert_dates": False}
    with pd.read_stata(exported / "patients.dta", iterator=True, **options) as reader:
        frame, labels, value_labels = reader.read(), reader.variable_labels(), reader.value_labels()
    assert [str(value) for value in frame["weight"]] == ["70.25", ".a", ".b", ".x", ".z", "."]
    assert [str(value) for value in frame["grade"]] == ["1.0", "3.0", ".b", ".", "1.0", "1.0"]
    assert [value_labels["grade"][code] for code in (3, 1, 7)] == ["Severe", "Mild", "Médium"]
    assert labels["weight"] == "Weight (kg)" and labels[STATA_NAME].endswith("(choice=Last)")
    plain = pd.read_stata(exported / "patients.dta")
    assert list(plain["smoker"].cat.categories) == ["No", "Yes"] and list(plain["v_with"][:2]) == ["Yes", "No"]
    assert (plain["seen"][0].date(), plain["note"][1], plain["note"][3]) == (date(2025, 3, 4), LONG_NOTE, "")


def test_stata_variables_never_share_their_value_labels(export, tmp_path):
    names = ["q11", *(f"x{n}" for n in range(9)), "q1", "n" * 32]
    columns = [category(name, {"1": f"Of {name}"}, [f"Of {name}"]) for name in names]
    folder = export(write_output(tmp_path, {"patients": columns}), formats="dta")
    with pd.read_stata(folder / "patients.dta", iterator=True) as reader:
        assert list(reader.read().iloc[0]) == [f"Of {name}" for name in names]
        assert list(reader.value_labels()) == names


@needs_pspp
def test_pspp_reads_codes_labels_and_user_missing_values(exported, tmp_path):
    path = exported / "patients.sav"
    coded, labelled = sav_rows(path, tmp_path), sav_rows(path, tmp_path, "--labels")
    assert [row["record_id"] for row in coded] == IDS
    assert [(row["grade"], row["side"]) for row in coded[:3]] == [("1", "L"), ("3", "R"), ("-99", "UNK")]
    reasons = ["Unknown (UNK)", "Not done (-99)", "Hidden by logic", "Unreadable"]
    assert [row["weight"].strip() for row in labelled] == ["70.25", *reasons, ""]
    assert [coded[0][name] for name in ("seen", "seen_at", "clock")] == [
        "03/04/2025",
        "01/02/2025 03:04:05",
        "09:30:00",
    ]
    assert coded[1]["note"] == LONG_NOTE
    counts = {row[0]: row[1] for row in pspp(path, "descriptives weight grade seen.") if len(row) > 1}
    assert (counts["Weight (kg)"], counts["Grade"], counts["Seen"]) == ("1", "4", "2")


@needs_pspp
def test_a_missing_value_of_spss_never_hides_a_real_one(export, tmp_path):
    ids = [str(n) for n in range(7)]
    patients = [column("record_id", "varchar", ids, role="record")]
    patients += [column("change", "double", [-99, -9002, -50_000, *[None] * 4])]
    whys = ("UNK", "-99", "hidden_by_logic", "unreadable")
    reasons = [blank_for("patients", record, "change", why) for record, why in zip(ids[3:], whys, strict=True)]
    path = export(write_output(tmp_path, {"patients": patients}, reasons), formats="sav") / "patients.sav"
    assert [row["change"].strip() for row in sav_rows(path, tmp_path, "--recode")] == [
        "-99",
        "-9002",
        "-50000",
        *[""] * 4,
    ]


@needs_pspp
def test_what_a_format_cuts_is_named(export, tmp_path):
    alike = {str(n): f"{'a' * 100}{n}{'z' * 100}" for n in (1, 2)}
    patients = [column("essay", "varchar", ["é" * 40_000, "x"]), category("answer", alike, [*alike.values()])]
    patients += [column("ratio", "double", [float("inf"), 1]), column("typed", "date", ["0202-01-01", None])]
    folder = export(write_output(tmp_path, {"patients": patients}))
    rows = sav_rows(folder / "patients.sav", tmp_path, "--labels")
    assert rows[0]["essay"].endswith("é [cut]") and rows[0]["answer"] != rows[1]["answer"]
    assert pd.read_stata(folder / "patients.dta", convert_dates=False)["essay"][0] == "é" * 40_000
    said = "\n".join(notes(folder))
    for file, words in (
        ("sav", "(essay)"),
        ("sav", "(answer)"),
        ("sav", "(typed)"),
        ("dta", "(ratio)"),
        ("xlsx", "cut"),
    ):
        assert any(line.startswith(f"patients.{file}") and words in line for line in said.splitlines())


def test_own_models_are_exported_whatever_their_types(exported):
    births = pd.read_stata(exported / "births.dta").iloc[0]
    assert list(births[["grade", "big", "total", "share", "list"]]) == ["Mild", "9007199254740993", 2, 1.5, "[1, 2]"]
    with pd.read_stata(exported / "study_visits.dta", iterator=True) as reader:
        assert reader.variable_labels() == {"n": "How many"}


def test_a_table_too_large_for_a_format_is_split_or_refused_by_name(export, small_output, monkeypatch):
    monkeypatch.setattr(stata, "MOST_VARIABLES", 9)
    monkeypatch.setattr(workbook, "MAX_COLUMNS", 9)
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)
    monkeypatch.setattr(writing, "MOST_SLOW_REASONS", 3)
    folder = export(small_output, formats="dta,xlsx")
    parts = [pd.read_stata(folder / name) for name in ("patients.dta", "patients.part2.dta")]
    assert parts[0].merge(parts[1], on="record_id").shape == (6, 15)
    *sheets, _ = read_excel(folder / "patients.xlsx", sheet_name=None, dtype=str).values()
    assert [list(sheet["record_id"]) for sheet in sheets] == [IDS[:4], IDS[:4], IDS[4:], IDS[4:]]
    assert sum(len(sheet.columns) - 1 for sheet in sheets[:2]) == 14
    said = "\n".join(notes(folder))
    assert "patients.part2.dta" in said and "patients~4" in said and "missing_reasons.dta: not written" in said
    assert not (folder / "missing_reasons.dta").exists()


def test_small_blocks_and_a_second_process_give_the_same_files(export, exported, small_output, monkeypatch):
    monkeypatch.setattr(staging, "BLOCK_CELLS", 13)
    monkeypatch.setattr(writing, "CELLS_WORTH_A_PROCESS", 0)
    folder = export(small_output)
    assert (folder / "patients.rds").read_bytes() == (exported / "patients.rds").read_bytes()
    assert read_excel(folder / "patients.xlsx").equals(read_excel(exported / "patients.xlsx"))


def test_a_models_category_has_the_codes_of_the_study(export, tmp_path):
    model = "create table study.study.picked as select grade as worst, smoker from study.analysis.patients"
    files = export(write_output(tmp_path / "out", TABLES, sql=model), formats="dta")
    picked = pd.read_stata(files / "picked.dta", convert_categoricals=False)
    assert picked[:2].to_dict("list") == {"worst": [1, 3], "smoker": [1, 0]}
