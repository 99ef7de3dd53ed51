from itertools import cycle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from generating import costly, exactly
from studymart.fields import checkbox_column
from studymart.sources.files.table import open_table
from studymart.sources.redcap.dictionary import read_fields
from support import REFERENCE, needs_reference, read_records, write_records

pytestmark = needs_reference
# The columns in which the two exports of a project really differ.
PROJECTS = {
    "checkboxes-1": set(),
    "dag": set(),
    "decimal-comma-and-dot": set(),
    "longitudinal": set(),
    "potentially-problematic-values": set(),
    "repeating-instruments-sparse": set(),
    "survey": {"prescreening_survey_timestamp"},
    "validation-types-1": {"f_calculated"},
}


def squeezed(value):
    return "".join((value or "").split())


@pytest.mark.parametrize("name", PROJECTS)
def test_csv_and_xml_give_the_same_values_and_lose_none(run, name):
    from_csv, from_xml = (run(REFERENCE / "redcap" / name / part) for part in ("csv", "project.xml"))
    source = read_records(REFERENCE / "redcap" / name / "csv" / "data.csv")
    for exported, ours, theirs in zip(
        source, from_csv.records("from visits"), from_xml.records("from visits"), strict=True
    ):
        for column, value in exported.items():
            is_idle_zero = value == "0" and not ours[column] and ("___" in column or column.endswith("_complete"))
            assert is_idle_zero or squeezed(ours[column]) == squeezed(value), column
            assert column in PROJECTS[name] or squeezed(ours[column]) == squeezed(theirs[column]), column
    assert from_csv.rows("from issues") == from_xml.rows("from issues")


@costly()
@given(picks=exactly(499, st.integers(0, 59)))
def test_a_production_dictionary_has_all_its_logic_compiled(run, tmp_path, picks):
    assume(len(set(picks)) > 30)
    dictionary = REFERENCE / "dictionaries" / "bridge2ai.csv"
    # The study has more cells than an example can hold, so the picks repeat.
    fields, picks = read_fields(open_table(dictionary)), cycle(picks)
    rows = [{fields[0].name: record} for record in range(20)]
    for row in rows:
        for field in fields[1:]:
            if field.field_type == "checkbox":
                row |= {checkbox_column(field.name, code): next(picks) % 2 for code, _ in field.choices}
            elif field.field_type != "descriptive":
                row[field.name] = field.choices[next(picks) % len(field.choices)].code if field.choices else ""
    output = run(dictionary, write_records(tmp_path / "records.csv", rows))
    assert all("today or now" in reason for reason in output.notices("logic_not_evaluated").values())
    assert output.rows("from issues where check_id like 'invalid%'") == []
    assert output.rows("from issues where check_id = 'hidden_value'")
