import datetime
import gzip

import openpyxl
import pytest

from studymart.errors import InputError
from studymart.sources.files import encodings, table, workbook
from studymart.sources.files.table import open_table

PLAIN = 'id,name,note\n007,Zoë,"a, b\nc"\n008,Ann,5\'10"\n'
CELLS = [["id", "name", "note"], ["007", "Zoë", "a, b\nc"], ["008", "Ann", "5'10\""]]


def read(tmp_path, content, encoding=None):
    path = tmp_path / "it's [a] file.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    opened = open_table(path, encoding)
    return [opened.header, *(cells for _, cells in opened.rows())], {notice.kind for notice in opened.notices}


def with_delimiter(delimiter):
    return PLAIN.replace(",", delimiter).replace(f"a{delimiter} b", "a, b")


@pytest.mark.parametrize(
    ("content", "notices"),
    [
        *((PLAIN.encode(name), set()) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        (PLAIN.encode("cp1252"), {"encoding_guessed"}),
        *((with_delimiter(delimiter), set()) for delimiter in ";\t|^"),
        ("sep=;\r\n" + with_delimiter(";"), set()),
        (PLAIN.replace('"\n', '"\r').replace("note\n", "note\r"), set()),
        (PLAIN.replace('"\n', '"\r\n'), set()),
        (PLAIN.rstrip(), set()),
        (PLAIN + "\x1a", set()),
        ("Audit report, printed today\n\n" + PLAIN, {"title_skipped"}),
        ("Audit report;;\n" + with_delimiter(";"), {"title_skipped"}),
        ("\n,,\n" + PLAIN.replace("\n008", "\n,,\n\n008") + " ,\xa0,\n", set()),
        (PLAIN.replace("note\n", "note,,\n").replace('"\n', '",,\n'), set()),
        (PLAIN.replace("id,name,", " id , name,").replace(',"a', ', "a'), set()),
        ('"",' + PLAIN.replace("\n007", '\n"1",007').replace("\n008", '\n"2",008'), {"column_dropped"}),
        (gzip.compress(PLAIN.encode(), mtime=0), set()),
    ],
)
def test_an_ordinary_file_reads_like_the_clean_one(tmp_path, content, notices):
    assert read(tmp_path, content) == (CELLS, notices)


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1255", ["שם המטופל", "לחץ דם גבוה", "סוכרת מסוג שני", "נפילה בבית"]),
        ("cp1251", ["Имя пациента", "Высокое давление", "Сахарный диабет", "Падение дома"]),
        ("cp932", ["患者の名前", "血圧が高いです", "二型糖尿病", "自宅で転倒しました"]),
    ],
)
def test_other_scripts_are_detected(tmp_path, encoding, words):
    rows = [["id", words[0]], *([str(number), word] for number, word in enumerate(words[1:]))]
    text = "\n".join(map(",".join, rows))
    assert read(tmp_path, text.encode(encoding)) == (rows, {"encoding_guessed"})


def test_a_stated_encoding_is_for_files_that_are_not_unicode(tmp_path):
    assert read(tmp_path, "id,name\n1,Łuk\n".encode("cp1250"), "cp1250") == ([["id", "name"], ["1", "Łuk"]], set())
    assert read(tmp_path, PLAIN, "cp1250") == (CELLS, set())


def test_decimal_commas_and_choice_bars_do_not_pass_for_delimiters(tmp_path):
    assert read(tmp_path, "id;a\n1,5;2,5\n3,5;4,5\n")[0][1] == ["1,5", "2,5"]
    assert read(tmp_path, "id,a\n1,x|y|z\n2,x|y|z\n")[0][1] == ["1", "x|y|z"]


def test_an_untitled_column_with_data_is_kept(tmp_path):
    assert read(tmp_path, ",id,a,\nx,1,2,y\n")[0] == [["", "id", "a", ""], ["x", "1", "2", "y"]]


def test_a_very_long_label_loads(tmp_path):
    assert len(read(tmp_path, f'id,label\n1,"{"x" * 181_280}"\n')[0][1][1]) == 181_280


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (PLAIN + "009,Bo\n", "line 5: the row has 2 cells"),
        (PLAIN + "009,Bo,x,y\n", "line 5: the row has 4 cells"),
        (PLAIN + "009,Bo,Jr,\n", "line 5: the row has 4 cells"),
        (PLAIN + '009,Bo,"cut', "line 5: a quoted cell is not closed"),
        ("\ufeffa,b\né,è\nü,ö\n".encode() + b"x,\xe9\n" * 11, "line 4: the text is not valid utf-8"),
        (gzip.compress(PLAIN.encode(), mtime=0)[:-12], "damaged or cut off"),
        (b"PK\x03\x04broken", "damaged or cut off"),
        (b"\xd0\xcf\x11\xe0\x00\x00\x00\x00", "neither text nor"),
        (" \n\n", "the file is empty"),
        (",".join(f"c{number}" for number in range(50_001)), "over 50,000 columns"),
        ("a,b\n1," + "x" * 5_000_001, "line 2: a cell is over 5,000,000 characters"),
        (gzip.compress(b"x" * 60_000_000, mtime=0), "a line is over 50 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 and "\n" not in value else "",
)
def test_a_broken_file_is_refused_with_its_place(tmp_path, content, said):
    with pytest.raises(InputError, match=said):
        read(tmp_path, content)


def test_the_size_limit_holds_packed_and_unpacked(tmp_path, monkeypatch):
    with (tmp_path / "sparse.csv").open("wb") as file:
        file.truncate(table.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="over 5 GB"):
        open_table(tmp_path / "sparse.csv")
    monkeypatch.setattr(encodings, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="unpacked"):
        read(tmp_path, gzip.compress(b"a,b\n" * 1000))


def saved(tmp_path, book):
    book.save(tmp_path / "book.xlsx")
    return (tmp_path / "book.xlsx").read_bytes()


def test_workbook_cells_become_the_text_that_a_csv_file_holds(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    sheet = book.create_sheet("Data")
    cells = {
        "007": "007",
        2.0: "2",
        0.1 + 0.2: "0.3",
        True: "TRUE",
        datetime.date(2024, 3, 4): "2024-03-04",
        "#N/A": "",
    }
    cells |= {datetime.datetime(2024, 3, 4, 9, 5): "2024-03-04 09:05", datetime.time(9, 5, 1): "09:05:01"}
    for place, value in enumerate(cells):
        sheet.cell(3, place + 2, f"c{place}")
        sheet.cell(4, place + 2, value)
    rows, notices = read(tmp_path, saved(tmp_path, book))
    assert rows[1] == list(cells.values()) and notices == {"sheet_not_used", "error_cells"}


def test_a_workbook_that_spans_too_much_is_refused_unread(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    with pytest.raises(InputError, match=f"{workbook.MAX_SHEET_CELLS:,} cells"):
        read(tmp_path, saved(tmp_path, book))
