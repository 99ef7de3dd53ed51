"""Reading SPSS, Stata and SAS files: cells, declarations, encodings, damage and limits."""

import struct
from datetime import date, datetime
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from studymart.errors import InputError
from studymart.sources.files import isolated, statistical, statistical_reader
from studymart.sources.files.statistical_values import notation, number_text
from studymart.sources.files.table import open_table

WRITERS = {
    "sav": pyreadstat.write_sav,
    "zsav": lambda *given, **more: pyreadstat.write_sav(*given, compress=True, **more),
    "dta": pyreadstat.write_dta,
    "xpt": pyreadstat.write_xport,
    "sas7bdat": pyreadstat.write_sas7bdat,
}
FRAME = pd.DataFrame(
    {
        "id": ["007", "Zoë"],
        "dose": [0.1, None],
        "born": [date(1951, 2, 3), None],
        "seen": [datetime(2024, 3, 4, 9, 5, 1), datetime(2024, 3, 5)],
    }
)


def cells(table):
    return [row for _, row in table.rows()]


def written(tmp_path, suffix, frame=FRAME, **more):
    WRITERS[suffix](frame, tmp_path / f"study.{suffix}", **more)
    return tmp_path / f"study.{suffix}"


@pytest.mark.parametrize("suffix", WRITERS)
def test_each_format_gives_the_same_table_and_is_refused_when_cut_off(tmp_path, suffix):
    path = written(tmp_path, suffix, column_labels={"dose": "Daily dose"})
    table = open_table(path)
    assert (table.header, table.labels, table.notices) == (list(FRAME), {1: "Daily dose"}, [])
    assert cells(table) == [["007", "0.1", "1951-02-03", "2024-03-04 09:05:01"], ["Zoë", "", "", "2024-03-05 00:00"]]
    assert [declared.stored_as for declared in table.declarations] == ["text", "numeric", "date", "datetime"]
    content = written(tmp_path, suffix, pd.concat([FRAME] * 50)).read_bytes()
    path.write_bytes(content[: len(content) * 3 // 4 + 1])
    with pytest.raises(InputError, match=r"file is damaged, cut off"):
        open_table(path)


def test_a_plain_missing_integer_after_an_extended_one_is_blank(tmp_path):
    path = tmp_path / "study.dta"
    frame = pd.DataFrame({"n": np.int16([7001, 7002, 7003, 0]), "kg": np.float32([72.3, 0.1, 1e-5, 80])})
    frame.to_stata(path, write_index=False, version=118)
    plain, extended = struct.pack("<h", 32741), struct.pack("<h", 32742)
    path.write_bytes(
        path.read_bytes().replace(struct.pack("<h", 7002), extended).replace(struct.pack("<h", 7003), plain)
    )
    table = open_table(path)
    assert cells(table) == [["7001", "72.3"], [".a", "0.1"], ["", "1e-05"], ["0", "80"]]
    assert table.declarations[0].missing_values == [".a"]


def test_extended_missing_values_have_their_labels(tmp_path):
    frame = pd.DataFrame({"sex": [1, "b", 2]})
    labels = {"sex": {1: "Male", 2: "Female", "b": "Refused"}}
    path = written(tmp_path, "dta", frame, variable_value_labels=labels, missing_user_values={"sex": ["b"]})
    (declared,) = open_table(path).declarations
    assert (declared.value_labels, declared.missing_values) == ({"1": "Male", "2": "Female", ".b": "Refused"}, [".b"])


def test_spss_ranges_with_an_open_end_and_missing_text(tmp_path):
    frame = pd.DataFrame({"kg": [-99, -1.5, 0, 70], "note": ["UNK", "a", "", "b"]})
    ranges = {"kg": [{"lo": -np.inf, "hi": -1}], "note": ["UNK"]}
    table = open_table(written(tmp_path, "sav", frame, missing_ranges=ranges))
    assert [declared.missing_values for declared in table.declarations] == [["-1.5", "-99"], ["UNK"]]


def test_a_sas_catalog_beside_the_table_gives_its_labels(tmp_path, monkeypatch):
    path = written(tmp_path, "sas7bdat", pd.DataFrame({"sex": [1, 2]}), variable_format={"sex": "SEXF1."})
    (tmp_path / "formats.sas7bcat").write_bytes(b"not a catalog")
    assert [notice.kind for notice in open_table(path).notices] == ["file_not_used"]
    # No free program writes a catalog.
    catalog = SimpleNamespace(value_labels={"SEXF": {1.0: "Male", 2.0: "Female"}})
    monkeypatch.setattr(pyreadstat, "read_sas7bcat", lambda *given, **more: ({}, catalog))
    about, _ = statistical_reader.read(path, "sas7bdat", None, 10, 10)
    assert about["columns"][0]["value_labels"] == {"1": "Male", "2": "Female"}


@pytest.mark.parametrize(
    ("file_format", "display", "number", "kind", "text"),
    [
        ("sav", "F8.2", 0.1 + 0.2, "numeric", "0.3"),
        ("sav", "F8.2", 160 / 7, "numeric", repr(160 / 7)),
        ("sav", "F8.2", 72.30000305175781, "numeric", "72.3"),
        ("sav", "F16.0", 9007199254740991.0, "numeric", "9007199254740991"),
        ("sav", "N4", 7.0, "numeric", "0007"),
        ("sav", "ADATE10", 12219379200.0, "date", "1970-01-01"),
        ("sav", "DATE11", -99.0, "date", "-99"),
        ("sav", "DTIME11", 90000.0, "time", "25:00"),
        ("dta", "%tdDD/NN/CCYY", -1, "date", "1959-12-31"),
        ("dta", "%dD_m_Y", 366, "date", "1961-01-01"),
        ("dta", "%td", 1e12, "date", "1000000000000"),
        ("dta", "%tc", 1500, "datetime", "1960-01-01 00:00:01.5"),
        ("dta", "%tC", 1893456027000, "datetime", "2020-01-01 00:00"),
        ("dta", "%tcHH:MM", 45_000_000, "time", "12:30"),
        ("dta", "%tm", 722, "text", "2020-03"),
        ("dta", "%tq", -1, "text", "1959q4"),
        ("dta", "%ty", 2020, "numeric", "2020"),
        ("xport", "E8601DA10.", 1.0, "date", "1960-01-02"),
        ("xport", "DDMMYYS10", 1.0, "date", "1960-01-02"),
        ("xport", "DATETIME20.", 60.0, "datetime", "1960-01-01 00:01"),
        ("xport", "TIME8.", 3610.0, "time", "01:00:10"),
        ("xport", "BEST12.", 3610.0, "numeric", "3610"),
    ],
)
def test_a_display_format_tells_what_a_number_is(file_format, display, number, kind, text):
    found = notation(file_format, display)
    assert (found.stored_as, found.spell(number)) == (kind, text)


@settings(max_examples=50)
@given(st.lists(st.integers(-999_999, 999_999), min_size=10))
def test_any_typed_number_comes_back_as_typed_from_four_or_eight_bytes(numbers):
    for typed in (digits / 10**decimals for digits in numbers for decimals in range(5)):
        single = float(np.float32(typed))
        assert float(number_text(typed)) == float(number_text(single, is_single=True)) == typed
        assert float(number_text(single)) == typed


@pytest.mark.parametrize(
    ("suffix", "stored", "stated", "text", "said"),
    [
        ("dta", "Zoë Ann".encode(), None, "Zoë Ann", []),
        ("dta", "Zoë Anna".encode("cp1252"), None, "Zoë Anna", ["encoding_guessed"]),
        ("xpt", "Zoë Anna".encode("cp1252"), None, "Zoë Anna", ["encoding_guessed"]),
        ("dta", "Łukasz K".encode("cp1250"), "cp1250", "Łukasz K", []),
        ("sav", "Zoë ".encode() + b"\xffAn", None, "Zoë \ufffdAn", ["bad_bytes"]),
    ],
)
def test_encodings(tmp_path, suffix, stored, stated, text, said):
    more = {"version": 10} if suffix == "dta" else {}
    path = written(tmp_path, suffix, pd.DataFrame({"name": ["PLACEHOL"]}), **more)
    path.write_bytes(path.read_bytes().replace(b"PLACEHOL", stored))
    table = open_table(path, stated)
    assert (cells(table), [notice.kind for notice in table.notices]) == ([[text]], said)


def test_a_wide_transport_file_is_read_whole_and_a_second_table_is_refused(tmp_path):
    path = written(tmp_path, "xpt", pd.DataFrame({f"v{number}": [number, -1] for number in range(300)}))
    assert cells(open_table(path)) == [list(map(str, range(300))), ["-1"] * 300]
    path.write_bytes(path.read_bytes() + path.read_bytes()[240:])
    with pytest.raises(InputError, match="several tables"):
        open_table(path)


@pytest.mark.parametrize(
    ("suffix", "limit", "said"),
    [("sav", "MAX_SHEET_CELLS", "3 cells"), ("xpt", "MAX_SHEET_CELLS", "3 cells"), ("dta", "MAX_COLUMNS", "3 columns")],
)
def test_the_limits_hold(tmp_path, monkeypatch, suffix, limit, said):
    monkeypatch.setattr(statistical, limit, 3)
    with pytest.raises(InputError, match=f"over {said}"):
        open_table(written(tmp_path, suffix))


@pytest.mark.parametrize("fault", ["import os; os.abort()", "import time; time.sleep(60)"])
def test_a_reader_that_crashes_or_hangs_gives_the_message_for_a_damaged_file(tmp_path, monkeypatch, fault):
    path = tmp_path / "faulty.py"
    path.write_text(f"from studymart.sources.files.isolated import _confine; _confine(); {fault}")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(isolated, "START_SECONDS", 1)
    with pytest.raises(InputError, match="damaged"):
        isolated.read_isolated("faulty", path, InputError("damaged"))


@pytest.mark.parametrize("content", [b"$FL2 and no more", bytes(range(256)), b"<stata_dta><header>"])
def test_a_damaged_file_stops_the_run_even_in_a_folder(refused, tmp_path, content):
    (tmp_path / "a.csv").write_text("Client ID,Visit No,Age\nA,1,70\n")
    (tmp_path / "b.sav").write_bytes(content)
    assert "file is damaged, cut off or locked" in refused(tmp_path)
