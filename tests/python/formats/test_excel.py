from datetime import datetime, time

import duckdb
import pytest
from openpyxl import load_workbook

from quality.awkward import FORMULA, MARKUP, RICH_TEXT
from studymart.publish.formats.excel import new_workbook, write_text
from studymart.publish.output import workbook
from studymart.publish.output.tables import Table
from studymart.rounds.workbook import write_workbook


def columns(book, sheet):
    return {title.value: cells for title, *cells in book[sheet].iter_cols()}


def written(tmp_path, query):
    with duckdb.connect() as db:
        db.execute(f"create table t as {query}")
        notes = workbook.write_excel(db, [Table("main", "t", "t")], tmp_path)
    return load_workbook(tmp_path / "study.xlsx"), notes


def test_text_stays_text(awkward):
    book = load_workbook(awkward.folder / "study.xlsx")
    visits = columns(book, "visits")
    assert {FORMULA, RICH_TEXT, MARKUP, "007", "170.1"} <= {cell.value for cells in visits.values() for cell in cells}
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]


def test_companions_and_forms_are_typed(awkward):
    book = load_workbook(awkward.folder / "study.xlsx")
    first = {name: cells[0].value for name, cells in columns(book, "visits").items()}
    assert (first["weight_numeric"], first["smokes_bool"], first["clock_time"]) == (170.1, True, time(9, 30))
    assert (first["seen_on_date"], first["seen_at_datetime"]) == (datetime(2025, 2, 17), datetime(2025, 1, 2, 3, 4))
    assert first["born_date"] == "1899-07-23"
    assert columns(book, "forms.visit")["grade"][0].value == "Mild"


def test_the_two_kinds_of_blank_differ(awkward):
    notes = columns(load_workbook(awkward.folder / "study.xlsx"), "visits")["note"]
    assert (notes[1].value, notes[1].fill.fill_type) == ("", "solid")
    assert (notes[5].value, notes[5].fill.fill_type) == (None, None)


def test_a_text_that_is_too_long_is_cut_and_reported(awkward):
    book = load_workbook(awkward.folder / "study.xlsx")
    cut = columns(book, "visits")["note"][4].value
    assert len(cut) == 32_767 and cut.endswith("[cut]")
    assert "study.xlsx: visits has text beyond" in awkward.text
    assert any("visits has text beyond" in (cell.value or "") for cell in book["contents"]["A"])


def test_length_is_counted_as_excel_counts_it(tmp_path):
    book, notes = written(tmp_path, "select repeat('😀', 20000) as faces, 'inf'::double as endless")
    assert len(book["t"]["A2"].value.encode("utf-16-le")) <= 2 * 32_767 and len(notes) == 1
    assert book["t"]["B2"].value == "inf"


def test_a_table_beyond_a_sheet_goes_on_with_its_first_column(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 2)
    monkeypatch.setattr(workbook, "MAX_COLUMNS", 2)
    book, notes = written(tmp_path, "select range as id, range + 10 as a, range + 20 as b from range(3)")
    assert {sheet.title: list(sheet.values) for sheet in book.worksheets[1:]} == {
        "t": [("id", "a"), (0, 10), (1, 11)],
        "t~2": [("id", "b"), (0, 20), (1, 21)],
        "t~3": [("id", "a"), (2, 12)],
        "t~4": [("id", "b"), (2, 22)],
    }
    assert notes == ["study.xlsx: t is too large for one sheet and is spread over 4."]


@pytest.mark.parametrize("text", [FORMULA, RICH_TEXT, "<r>a & b</r>", "007"])
def test_text_stays_text_in_a_sites_workbook(tmp_path, text):
    write_workbook(tmp_path / "site.xlsx", "Study", [{"query_id": "Q1", "masked_value": text}])
    rows = list(load_workbook(tmp_path / "site.xlsx")["Queries"].iter_rows(min_row=3))
    cell = next(cell for title, cell in zip(*rows, strict=True) if title.value == "Value")
    assert (cell.value, cell.data_type) == (text, "s")


@pytest.mark.parametrize("is_streamed", [True, False])
def test_text_without_a_style_stays_text_and_no_spool_is_left(tmp_path, is_streamed):
    with new_workbook(tmp_path / "a.xlsx", is_streamed=is_streamed) as book:
        write_text(book.add_worksheet("a"), 0, 0, RICH_TEXT)
    assert load_workbook(tmp_path / "a.xlsx")["a"]["A1"].value == RICH_TEXT
    assert [path.name for path in tmp_path.iterdir()] == ["a.xlsx"]
