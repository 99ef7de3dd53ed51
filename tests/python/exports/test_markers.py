"""Whole runs with a marker in every kind of place. No byte of a de-identified export may hold one."""

import gzip
import hashlib
import json
import shutil
import struct
import zipfile
from datetime import date, datetime

import pyarrow.parquet as pq
import pyreadstat
import pytest

import studymart as library
from studymart.publish.formats.names import EXPORT_FORMATS
from support import AS_OF, field, read_records, write_dictionary, write_records

DAYS = [date(1957, 6, 19), date(2024, 5, 17), date(2024, 8, 23)]
BORN, START, LATER = map(date.isoformat, DAYS)
NUMBERS = [48_151_623, 48_151_624]
FIELDS = [
    field("study_id", "intake"),
    field("surname", "intake", identifier="y"),
    field("born", "intake", validation="date_ymd"),
    field("consent", "intake", validation="date_ymd", min=START, label=f"Consent at Qzxsite Label since {START}"),
    field("chart", "intake", validation="integer", identifier="y"),
    field("chart_plus", "intake", "calc", choices="[chart] + 1"),
    field("town", "intake", "dropdown", choices="qzxa, Qzxtown | qzxb, Qzxvillage", identifier="y"),
    field("carers", "intake", "checkbox", choices="qzxbox, Qzxcarer", identifier="y"),
    field("ward", "intake", "radio", choices="1, Qzxsite Label east | 2, Elsewhere"),
    field("mail", "intake", validation="email"),
    field("scan", "intake", "file"),
    field("greeting", "intake", tags="@CALCTEXT([surname])"),
    field("secret", "intake", validation="number"),
    field("sex", "intake", "radio", choices="1, Female | 2, Male"),
    field("seen", "clinic", validation="datetime_ymd"),
    field("weight", "clinic", validation="number"),
    field("notes", "clinic", "notes"),
    field("term", "harm"),
    field("began", "harm", validation="date_ymd"),
]
SETTINGS = """
name: Trial at Qzxsite Label
schedule: {start: consent}
identifiers: [secret]
adverse_events: [harm]
missing_codes: {UNK: Unknown}
derived:
  - {name: chart_copy, label: Copy, formula: "[chart_plus] - 1"}
  - {name: is_picked, label: Picked, formula: "if([study_id] = 'qzxid1', 1, 0)"}
  - {name: pounds, label: Pounds, formula: "[weight] * 2"}
deidentify: {keep: [weight]}
"""


def write_project(folder):
    rows = []
    for n in range(4):
        keys = {"study_id": f"qzxid{n}", "redcap_data_access_group": "qzxgroup", "redcap_event_name": "base_arm_1"}
        intake = {"surname": "Qzxname", "born": BORN, "consent": START, "chart": NUMBERS[0], "chart_plus": NUMBERS[1]}
        intake |= {"town": "qzxa", "carers___qzxbox": 1, "ward": 1, "mail": "qzx@example.org", "scan": "qzxfile.pdf"}
        intake |= {"greeting": "Qzxname", "secret": NUMBERS[0], "sex": ["1", "2", "qzxchoice", "UNK"][n]}
        intake |= {"redcap_survey_identifier": "qzxsurvey", "intake_timestamp": f"{START} 00:00:00", "more": "qzxmore"}
        clinic = {"seen": f"{LATER} 00:00", "weight": ["71.5", "qzxunreadable", "UNK", ""][n], "notes": "Qzxnotes"}
        harm = {"redcap_repeat_instrument": "harm", "redcap_repeat_instance": 1, "term": "Qzxterm", "began": LATER}
        rows += [keys | intake | clinic, keys | clinic | {"redcap_event_name": "qzxgroup_call_arm_1"}, keys | harm]
    write_records(folder / "qzxexport.csv", rows)
    write_dictionary(folder / "dictionary.csv", FIELDS)
    write_records(folder / "groups.csv", [{"data_access_group_name": "Qzxsite Label", "unique_group_name": "qzxgroup"}])
    (folder / "study.yml").write_text(SETTINGS)
    (folder / "models").mkdir()
    (folder / "models" / "qzxmodel.sql").write_text("select 'qzxown' as qzxcolumn")


def write_table(folder):
    """No dictionary, and a date for its visit."""
    fixed = {"Site": "Qzxsite", "Patient Name": "Qzxname", "Date of birth": BORN, "Contact": NUMBERS[0]}
    rows = [
        {"Patient ID": f"qzxid{n}", "Visit Date": day, "Sex": ["Male", "Female"][n % 2], "Weight": 71.5 + n}
        | fixed
        | {"Seen by": f"Qzxnurse {n % 2}", "Comments": f"Qzxnotes {n} {day}", "Mobile": NUMBERS[1]}
        for n in range(6)
        for day in (START, LATER)
    ]
    write_records(folder / "qzxexport.csv", rows)


def unpacked(path):
    """A file's bytes, and its contents where it is compressed."""
    content = path.read_bytes()
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            content += b"".join(book.read(name) for name in book.namelist())
    elif path.suffix == ".rds":
        content += gzip.decompress(content)
    elif path.suffix == ".parquet":
        table = pq.read_table(path)
        levels = [
            chunk.dictionary.to_pylist() for each in table for chunk in each.chunks if hasattr(chunk, "dictionary")
        ]
        content += str((table.to_pydict(), levels, [each.metadata for each in table.schema])).encode()
    elif path.suffix == ".sav":
        content += pyreadstat.read_sav(path, user_missing=True)[0].to_csv().encode()
    return path.name.encode() + content


def markers():
    """Each kind of marker, as any of the formats could store it."""

    def stored(number):
        return [str(number).encode(), struct.pack("<d", number), struct.pack(">d", number)]

    def stored_day(day):
        since = [(day - first).days for first in (date(1970, 1, 1), date(1960, 1, 1), date(1582, 10, 14))]
        counts = [since[0], since[0] * 86_400, since[1], since[1] * 86_400_000, since[2] * 86_400]
        doubles = [struct.pack(order, count) for count in counts for order in ("<d", ">d")]
        spellings = [day.isoformat(), repr(day), repr(datetime(*day.timetuple()[:3]))]
        return [*doubles, f"<v>{(day - date(1899, 12, 30)).days}".encode(), *map(str.encode, spellings)]

    return {
        "text": [b"qzx", b"Qzx", b"QZX"],
        "number": [way for number in NUMBERS for way in stored(number)],
        "date": [way for day in DAYS for way in stored_day(day)],
    }


def found_in(folder):
    return {
        (path.name, kind)
        for path in folder.iterdir()
        for content in [unpacked(path)]
        for kind, ways in markers().items()
        if any(way in content for way in ways)
    }


@pytest.fixture(scope="module")
def project_out(run, tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    write_project(folder)
    return run(folder).folder


@pytest.fixture(scope="module")
def table_out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("table")
    write_table(folder / "study")
    assert len(library.run(str(folder / "study" / "qzxexport.csv"), out=folder / "out", as_of=AS_OF).patients) == 6
    return folder / "out"


@pytest.mark.parametrize("study", ["project_out", "table_out"])
def test_no_marker_is_left_in_any_byte(study, export, request):
    out = request.getfixturevalue(study)
    # The search can find each kind of marker in each format.
    found = {(name.rpartition(".")[2], kind) for name, kind in found_in(export(out))}
    assert found >= {(suffix, kind) for suffix in EXPORT_FORMATS for kind in markers()}
    shared = export(out, "--deidentify")
    assert found_in(shared) == set()
    assert {row["age_at_start"] for row in read_records(shared / "patients.csv")} == {"66"}
    visits = (shared / "visits.csv").read_text()
    assert "71.5" in visits and ",98" in visits and "Female" in (shared / "patients.csv").read_text()


def test_the_key_outlives_a_run_and_checksums_are_those_of_the_run(studymart, export, table_out, tmp_path):
    write_table(tmp_path / "study")
    out, data = shutil.copytree(table_out, tmp_path / "out"), tmp_path / "study" / "qzxexport.csv"
    first = export(out, "--deidentify", formats="csv")
    assert studymart("run", data, "--out", out).status == 0
    checksum = hashlib.sha256(data.read_bytes()).hexdigest()
    data.write_text("Changed since")
    second = export(out, "--deidentify", formats="csv")
    assert (first / "visits.csv").read_text() == (second / "visits.csv").read_text()
    assert [file["sha256"] for file in json.loads((second / "manifest.json").read_text())["inputs"]] == [checksum]
