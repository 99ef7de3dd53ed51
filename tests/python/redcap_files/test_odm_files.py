import tracemalloc
from pathlib import Path

import pytest

from redcap_files.project_xml import form_data, form_holding, subject, write_xml
from studymart.errors import InputError
from studymart.sources.files.xml_files import is_project_xml
from studymart.sources.redcap import odm_text
from studymart.sources.redcap.odm import read_project_xml


def notes(path: Path) -> list[str]:
    return [cells[1] for _, cells in read_project_xml(path).rows()]


def rewrite(path: Path, old: str, new: str, encoding: str = "utf-8") -> Path:
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding=encoding)
    return path


def test_recognised_by_content(tmp_path: Path) -> None:
    assert is_project_xml(write_xml(tmp_path).rename(tmp_path / "export.txt"))
    other = tmp_path / "other.xml"
    for content in (b"<records><item/></records>", b"id,note\n1,<ODM >\n", b"", b"\x89PNG\xff"):
        other.write_bytes(content)
        assert not is_project_xml(other)


@pytest.mark.parametrize("chunk", [1, 7, 1000])
def test_line_breaks_and_tabs_survive(tmp_path: Path, monkeypatch: pytest.MonkeyPatch, chunk: int) -> None:
    monkeypatch.setattr(odm_text, "CHUNK_CHARACTERS", chunk)
    quoted_tag = '<a b="c\nd">'
    data = (
        subject("1", form_data("entry", note="it's > 1\r\nnext\tcell&#10;last"))
        + '<!-- a " and a <tag b="\n"> -->'
        + subject(
            "2", form_holding("entry", f'<ItemDataString ItemOID="note"><![CDATA[{quoted_tag}]]></ItemDataString>')
        )
        + subject("3", form_holding("entry", "<ItemData\nItemOID='note' Value='say \"a\nb\"'/>"))
    )
    assert notes(write_xml(tmp_path, data)) == ["it's > 1\nnext\tcell\nlast", quoted_tag, 'say "a\nb"']


@pytest.mark.parametrize(
    ("stated", "actual"), [("UTF-16", "utf-16"), ("ISO-8859-1", "latin-1"), ("UTF-8", "utf-8-sig")]
)
def test_encodings(tmp_path: Path, stated: str, actual: str) -> None:
    path = rewrite(write_xml(tmp_path, subject("1", form_data("entry", note="Zoë"))), "UTF-8", stated, actual)
    assert is_project_xml(path)
    assert notes(path) == ["Zoë"]


def test_a_cut_off_file_names_the_line_and_no_data(tmp_path: Path) -> None:
    path = write_xml(tmp_path, subject("P-17", form_data("entry", note="a\nb\nc"), form_data("dose", mg="secret")))
    kept = path.read_text().partition("ret")[0]
    path.write_text(kept)
    with pytest.raises(InputError, match=rf"project.xml, line {len(kept.splitlines())}: .* cut off") as error:
        read_project_xml(path)
    assert "P-17" not in str(error.value)
    assert "sec" not in str(error.value)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("<ODM", '<!DOCTYPE ODM [<!ENTITY a "b">]><ODM', "line 2: the XML declares a DTD"),
        ("<ODM", '<!DOCTYPE ODM SYSTEM "odm.dtd"><ODM', "line 2: the XML declares a DTD"),
        ("Trial", "&a;", "line 3: the XML is damaged here .undefined entity"),
        ("UTF-8", "no-such", "not in the encoding it states"),
        ('FormRepeatKey="1"', 'FormRepeatKey="x"', r"line \d+: FormRepeatKey is not a whole number"),
        ("FormData", "Other", "lies outside a record's form"),
        ("redcap:FieldType", "Kind", "no REDCap field definitions"),
        ('RecordIdField="id"', 'RecordIdField="mg"', "the record id field is not the first"),
    ],
)
def test_bad_files_are_refused(tmp_path: Path, old: str, new: str, message: str) -> None:
    path = rewrite(write_xml(tmp_path, subject("1", form_data("entry", note="a"))), old, new, "latin-1")
    assert is_project_xml(path)
    with pytest.raises(InputError, match=message):
        read_project_xml(path)


def test_memory_does_not_grow_with_records_or_uploaded_files(tmp_path: Path) -> None:
    upload = f'<ItemDataBase64Binary ItemOID="note"><![CDATA[{"QUJD" * 2_000_000}]]></ItemDataBase64Binary>'
    records = "".join(subject(str(number), form_data("entry", note="n" * 8000)) for number in range(1000))
    path = write_xml(tmp_path, records + subject("last", form_holding("entry", upload)))
    tracemalloc.start()
    try:
        rows = sum(1 for _ in read_project_xml(path).rows())
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert rows == 1001
    assert peak < path.stat().st_size / 4
