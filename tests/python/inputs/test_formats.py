"""JSON, REDCap's backslash quoting, bad bytes, and the older workbooks."""

import csv
import datetime
import gzip
import io
import json

import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from generating import exactly
from studymart.errors import InputError
from studymart.sources.files import json_records, workbook
from studymart.sources.files.table import open_table
from studymart.sources.files.xml_files import xml_chunks, xml_notices


def read(tmp_path, content, name="export.csv"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    table = open_table(tmp_path / name)
    return [table.header, *(cells for _, cells in table.rows())], {each.kind: each.message for each in table.notices}


RECORDS = '[{"id": "007", "kg": 70.50, "n": 1e5, "ok": true},\n {"kg": null, "id": 12345678901234567890, "z": "ë"}]'


@pytest.mark.parametrize(
    "content",
    [
        RECORDS,
        RECORDS.encode("utf-8-sig"),
        RECORDS.encode("utf-16"),
        gzip.compress(RECORDS.encode(), mtime=0),
        RECORDS[1:-1].replace(",\n", "\n"),
    ],
)
def test_json_values_keep_their_spelling(tmp_path, content):
    assert read(tmp_path, content) == (
        [["id", "kg", "n", "ok", "z"], ["007", "70.50", "1e5", "true", ""], ["12345678901234567890", "", "", "", "ë"]],
        {},
    )


def test_json_reads_alike_wherever_its_chunks_end(tmp_path, monkeypatch):
    records = [{"id": str(number), "note": 'a"},{\\\n😀' * number, "n": None} for number in range(12)]
    for size in range(1, 40):
        monkeypatch.setattr(json_records, "CHUNK", size)
        rows, _ = read(tmp_path, json.dumps(records, indent=size % 3 or None))
        assert rows[1:] == [[record["id"], record["note"], ""] for record in records]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (RECORDS[:-1], "line 2: the JSON is damaged or cut off"),
        (RECORDS[:-9], "line 2: the JSON is damaged or cut off"),
        (RECORDS + "<html>", "line 2: the JSON is damaged"),
        ('[{"id": "1", "id": "2"}]', "the same key twice"),
        ('[{"id": {"a": 1}}]', "nested"),
        ('[{"id": ' + "[" * 100_000, "damaged"),
        ('{"error": "You do not have permissions"}', "error message of the API"),
        ("[]", "the file is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_json_is_refused(tmp_path, content, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, content)


def as_redcap_writes(row):
    def quoted(cell):
        doubled = "".join(
            letter * (1 + (letter == '"' and cell[at - 1 : at] != "\\")) for at, letter in enumerate(cell)
        )
        return f'"{doubled}"' if set(cell) & set(',"\\\n ') else cell

    return ",".join(map(quoted, row)) + "\n"


@pytest.mark.parametrize(
    "row",
    [
        ["1", r"<p class=\"a\">Say \"well, but slow\"</p>", "x"],
        ["1", r"{\"a\",\"b\"}", 'plain "quotes"'],
        ["1", r"ends in \"this\"", "x"],
        ["1", "C:\\scans\\", "x"],
        ["1", "C:\\scans\\", r"and \"this\" too"],
        ["1", 'two\n\\"lines\\"\nlong', "ends in \\"],
    ],
)
def test_a_quote_after_a_backslash_need_not_be_doubled(tmp_path, row):
    rows = [["id", "a", "b"], row, ["2", "a, b", "c"], row]
    assert read(tmp_path, "".join(map(as_redcap_writes, rows)))[0] == rows
    lines = [line for line, _ in open_table(tmp_path / "export.csv").rows()]
    assert lines[1] == 3 + "".join(row).count("\n")


@settings(max_examples=200)
@given(cells=exactly(4, exactly(2, st.text('\\",\nx', min_size=5, max_size=5))))
def test_any_standard_file_reads_as_before_whatever_backslashes_it_has(tmp_path, cells):
    rows = [["id", "a", "b"], *([str(number), *pair] for number, pair in enumerate(cells))]
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    assert read(tmp_path, text.getvalue())[0] == rows


@pytest.mark.parametrize("name", ["Zoë", "Ann", "Имя", "患者"])
@pytest.mark.parametrize("bad", [b"\0", b"\x81", b"\xe9", b"\xff\xfe\xfd", b"\xe2\x80"])
def test_a_bad_byte_spoils_one_cell(tmp_path, name, bad):
    rows, said = read(tmp_path, f"id,name,n\n1,{name},5\n2,x,1".encode() + bad + b"2\n3,y,7\n")
    assert rows[:2] == [["id", "name", "n"], ["1", name, "5"]] and rows[3] == ["3", "y", "7"]
    assert rows[2][:2] == ["2", "x"] and not rows[2][2].isdecimal()
    (message,) = said.values()
    assert "line 3" in message


def test_a_nul_that_pads_a_key_does_not_make_another_key(tmp_path):
    assert read(tmp_path, 'id\0,event\n1\0,"base"\0\n1,"end\0\0"\n')[0] == [
        ["id", "event"],
        ["1", "base"],
        ["1", "end"],
    ]
    assert read(tmp_path, '[{"id": "1\0"}]')[0] == [["id"], ["1"]]


def test_nuls_in_other_encodings_and_as_padding(tmp_path):
    for encoding in ("utf-16", "utf-16-le", "cp1252"):
        rows, said = read(tmp_path, "id,name\n1,Zoë\n2,a\0b\n\0\0\0".encode(encoding))
        assert rows[1:] == [["1", "Zoë"], ["2", "a\ufffdb"]] and "on line 3." in said["bad_bytes"]


@pytest.mark.parametrize("bad", [b"\0", b"\xe9", rb"\u0000", rb"\ud83d"])
def test_a_bad_byte_in_json(tmp_path, bad):
    rows, said = read(tmp_path, '[{"id": "1", "a": "Zoë"},\n{"id": "2", "a": "x'.encode() + bad + b'y"}]')
    assert rows[1:] == [["1", "Zoë"], ["2", "x\ufffdy"]] and "line 2, in object 2" in said["bad_bytes"]


@pytest.mark.parametrize("bad", [b"\0", b"\xe9", b"\x0b", b"&#0;", b"&#x1F;"])
def test_a_bad_byte_in_xml(tmp_path, bad):
    path = tmp_path / "project.xml"
    path.write_bytes('<ODM a="Zoë&#10;&amp;"\n b="x'.encode() + bad + b'y"/>')
    for size in (1, 3, 1000):
        assert "".join(xml_chunks(path, size)) == '<ODM a="Zoë&#10;&amp;"\n b="x\ufffdy"/>'
    assert "on line 2." in xml_notices(path)[0].message


def test_xml_that_is_wholly_in_another_encoding_is_refused(tmp_path):
    (tmp_path / "project.xml").write_bytes(b"<ODM>" + b"\nZo\xeb" * 11)
    with pytest.raises(InputError, match="line 2: the file is not in the encoding it states"):
        xml_notices(tmp_path / "project.xml")


SHEET = [["id", "kg", "seen", "at"], ["007", "70.5", "2024-03-04", "09:05"]]


def xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    book.add_sheet("Cover").write(0, 0, "Study")
    sheet = book.add_sheet("Data")
    values = [("007", "@"), (70.5, "0.0"), (datetime.date(2024, 3, 4), "DD/MM/YYYY"), (datetime.time(9, 5), "hh:mm")]
    for place, (value, style) in enumerate(values):
        sheet.write(0, place, SHEET[0][place])
        sheet.write(1, place, value, xlwt.easyxf(num_format_str=style))
    book.save(content)
    return content.getvalue()


def ods(last_row):
    def text(words):
        cell = TableCell(valuetype="string")
        cell.addElement(P(text=words))
        return cell

    values = [
        text("007"),
        TableCell(valuetype="float", value=70.5),
        TableCell(valuetype="date", datevalue="2024-03-04"),
        TableCell(valuetype="time", timevalue="PT09H05M00S"),
    ]
    book, sheet, content = OpenDocumentSpreadsheet(), Table(name="Data"), io.BytesIO()
    for cells, repeats in ((map(text, SHEET[0]), 1), (values, 1), ([last_row], 1_000_000)):
        row = TableRow(numberrowsrepeated=repeats)
        for cell in cells:
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.write(content)
    return content.getvalue()


def test_older_workbooks_read_like_xlsx(tmp_path):
    rows, said = read(tmp_path, xls())
    assert (rows, set(said)) == (SHEET, {"sheet_not_used"})
    assert read(tmp_path, ods(TableCell(numbercolumnsrepeated=1024))) == (SHEET, {})


def test_older_workbooks_are_held_to_the_limit(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="span over"):
        read(tmp_path, ods(TableCell(valuetype="float", value=1, numbercolumnsrepeated=1024)))
    monkeypatch.setattr(workbook, "MAX_SHEET_CELLS", 8)
    with pytest.raises(InputError, match="span over"):
        read(tmp_path, xls())


def test_older_workbooks_that_cannot_be_read(tmp_path):
    for content in (xls()[:1500], ods(TableCell())[:-50]):
        with pytest.raises(InputError, match="damaged or cut off"):
            read(tmp_path, content, "book.xls")
    with pytest.raises(InputError, match="locked with a password"):
        read(tmp_path, workbook.XLS_START + "EncryptedPackage".encode("utf-16-le"), "book.xlsx")


def test_no_damage_to_a_zipped_workbook_gives_another_error(tmp_path):
    whole, outcomes = ods(TableCell()), set()

    @settings(max_examples=300)
    @given(from_end=st.integers(1, 399), byte=st.integers(0, 255))
    def damage(from_end, byte):
        content = bytearray(whole)
        content[-from_end] = byte
        try:
            assert read(tmp_path, content)[0] == SHEET
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")

    damage()
    assert outcomes == {"read", "refused"}
