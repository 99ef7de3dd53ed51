"""Real projects, each exported both as XML and as CSV."""

from dataclasses import asdict, replace
from pathlib import Path

import pytest

from studymart.fields import Field
from studymart.sources.files.kinds import is_setup_file
from studymart.sources.files.table import open_table
from studymart.sources.redcap.dictionary import read_fields
from studymart.sources.redcap.odm import read_project_xml
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.setup_files import read_setup_file

REFERENCE = Path(__file__).parents[3] / "../shared/reference/redcap"
pytestmark = pytest.mark.skipif(not REFERENCE.is_dir(), reason="../shared/reference/redcap is absent")

# The columns, then the fields, in which the two exports of a project really differ.
DIFFERENCES: dict[str, tuple[set[str], set[str]]] = {
    "checkboxes-1": (set(), set()),
    "dag": (set(), set()),
    "decimal-comma-and-dot": (set(), set()),
    "longitudinal": (set(), set()),
    "potentially-problematic-values": (set(), set()),
    "repeating-instruments-sparse": (set(), {"age"}),
    "survey": ({"prescreening_survey_timestamp"}, set()),
    "validation-types-1": ({"f_calculated"}, {"f_slider", "f_sql"}),
}


def comparable(field: Field) -> dict[str, object]:
    return asdict(field) | {"choices_or_calculation": field.choices or field.choices_or_calculation}


@pytest.mark.parametrize("name", DIFFERENCES)
def test_xml_gives_the_csv_export(name: str) -> None:
    xml = read_project_xml(REFERENCE / name / "project.xml")
    records = open_table(REFERENCE / name / "csv/data.csv")
    assert xml.header == records.header
    assert not is_setup_file(records)
    columns = {
        column
        for (_, ours), (_, theirs) in zip(xml.rows(), records.rows(), strict=True)
        for column, our, their in zip(xml.header, ours, theirs, strict=True)
        if our.split() != their.split()
    }
    pairs = zip(xml.project.fields, read_fields(open_table(REFERENCE / name / "csv/dictionary.csv")), strict=True)
    fields = {ours.name for ours, theirs in pairs if comparable(ours) != comparable(theirs)}
    assert (columns, fields) == DIFFERENCES[name]


def test_xml_gives_the_events_and_arms_of_the_set_up_files() -> None:
    from_xml = read_project_xml(REFERENCE / "longitudinal/project.xml").project
    from_csv = Project()
    for name in ("event.csv", "arm.csv"):
        read_setup_file(open_table(REFERENCE / "longitudinal/csv" / name), from_csv)
    assert from_xml.arms == from_csv.arms
    assert [replace(event, day_offset=None, days_before=None, days_after=None) for event in from_xml.events] == [
        replace(event, event_id=None) for event in from_csv.events
    ]
