"""Rows of units, totals and notes are set aside, and a patient never is."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from generating import exactly
from studymart.sources.files.other_rows import without_other_rows
from studymart.sources.files.table import open_table

HEADER = "Patient,Visit,Sex,Seen,Weight,Height"
DATA = ["P01,1,M,2024-01-02,70,1.8", "P02,1,F,2024-01-03,60,1.6", "P03,2,F,2024-01-04,83,1.7"]
NAMED = [row.replace("P01", "AB").replace("P02", "CD").replace("P03", "EF") for row in DATA]


def kept(tmp_path, rows, header=HEADER):
    (tmp_path / "table.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    table = without_other_rows(open_table(tmp_path / "table.csv"))
    remaining = [",".join(cells) for _, cells in table.rows()]
    assert bool(table.notices) == (remaining != rows)
    return remaining


@pytest.mark.parametrize("data", [DATA, NAMED])
@pytest.mark.parametrize(
    "headings",
    [
        [",,,,kg,m"],
        [",-,,,-,-"],
        [",,,,(kg),"],
        ["Unit,,,,kg,m"],
        ["Units,,,,kg,"],
        ["-,-,-,-,kg/m²,mmol/L"],
        ["NA,NA,NA,NA,x10^9/L,°C"],
        ["id,no.,M/F,dd/mm/yyyy,kg,m"],
        [",,1=male 2=female,YYYY-MM-DD,[kg],%"],
        [",,,,Kilogramm,Zentimeter"],
        ["Patient,Which visit,Your sex,Day seen,What do you weigh,How tall are you", ",,,,kg,m"],
    ],
)
def test_rows_under_the_header(tmp_path, headings, data):
    assert kept(tmp_path, headings + data) == data


@pytest.mark.parametrize("data", [DATA, NAMED])
@pytest.mark.parametrize(
    "endings",
    [
        ["Total,,,,213,5.1"],
        ["TOTAL:,4,,,213,5.1"],
        ["Total (n=3),,,,999,"],
        ["Total,3,3,3,3,3"],
        [",,,Sum,213,5.1"],
        [",,,,213,5.1"],
        ["Mean,,,,71.0,1.70", "SD,,,,11.5,0.1", "Max,,,,83,1.8"],
        ["Total,,,,213,5.1", "* weighed in shoes,,,,,", "Exported on 2024-05-01 by the data centre"],
        ["(3 rows)"],
    ],
)
def test_rows_after_the_data(tmp_path, endings, data):
    assert kept(tmp_path, data + endings) == data


def test_subtotals_and_headers_between_the_rows(tmp_path):
    assert kept(tmp_path, [*DATA[:2], "Leeds total,,,,130,3.4", HEADER, DATA[2], "Grand total,,,,213,5.1"]) == DATA


def test_a_row_of_units_above_a_single_patient(tmp_path):
    assert kept(tmp_path, [",,,,kg,m", DATA[0]]) == DATA[:1]


@pytest.mark.parametrize("data", [DATA, NAMED])
@pytest.mark.parametrize(
    "patient",
    [
        "P00,1,M,,not done,refused",
        "P00,,,,kg,",
        "GH,,m,,unknown,declined",
        "GH,baseline,male,spring,heavy,tall",
        ",,,,ND,UNK",
        ",,,,70 kg,1.8 m",
        ",1,,,83,1.7",
        "Max,2,M,2024-01-05,83,1.8",
        "Max,1,,,83,1.6",
        "SD,1,,,70,",
        "Sum,,,,,",
        "Total,1,F,2024-01-05,64,1.7",
        "Mean,1,,,64,1.7",
        "Count,,,,,",
        "P04,,,,,",
        "Anna Maria de Vries,1,F,,,",
    ],
)
def test_a_patient_is_kept_however_odd(tmp_path, patient, data):
    for rows in ([patient, *data], [data[0], patient, *data[1:]], [*data, patient]):
        assert kept(tmp_path, rows) == rows


def test_an_analyte_called_total_is_data(tmp_path):
    rows = ["HDL,1,1.2", "LDL,1,3", "Total,1,4.2", "HDL,2,1", "LDL,2,2", "Total,2,3"]
    assert kept(tmp_path, rows, "Analyte,Patient,Result") == rows


WORDS = ["", "kg", "m", "Total", "mean", "(x)", "70", "140", "1", "NA", "dd/mm/yyyy"]


@settings(max_examples=200)
@given(
    rows=st.lists(exactly(3, st.sampled_from(WORDS)), min_size=2, max_size=5),
    place=st.integers(0, 2),
    prefix=st.sampled_from(["", "P", "01-"]),
)
def test_no_row_with_an_id_like_the_others_is_ever_set_aside(tmp_path, rows, place, prefix):
    for number, row in enumerate(rows, start=1001):
        row[place] = f"{prefix}{number}"
        # Among numbers in the first column, the word Total would be the odd id out.
        row[0] = row[0] if place == 0 or not row[0].isdecimal() else "x"
    rows = list(map(",".join, rows))
    assert kept(tmp_path, rows, "a,b,c") == rows
