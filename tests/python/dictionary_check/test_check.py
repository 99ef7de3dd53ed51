import dataclasses
from pathlib import Path

import pytest

from studymart.dictionary.check import check_fields, check_file
from studymart.dictionary.findings import Report
from studymart.fields import Field

REFERENCE = Path(__file__).parents[3] / "../shared/reference"
SOUND = [
    Field("record_id", "intake"),
    Field("sex", "intake", "radio", choices_or_calculation="0, Female | 1, Male"),
    Field("drugs", "visit", "checkbox", choices_or_calculation="1, Statin, any | 9, None"),
]


def report_on(*added: Field) -> Report:
    """The added fields start at row 5."""
    return check_fields([dataclasses.replace(field, row=row) for row, field in enumerate([*SOUND, *added], start=2)])


def field(field_type: str = "text", cell: str = "", name: str = "x", **more: str) -> Field:
    return dataclasses.replace(Field(name, "visit", field_type, choices_or_calculation=cell), **more)


def grid(name: str, choices: str = "1, A | 2, B", field_type: str = "radio") -> Field:
    return field(field_type, choices, name, matrix_group="grid")


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (field(name=""), "no name"),
        (field(name="2nd Dose"), "not a valid field name"),
        (field(name="x" * 101), "longer than"),
        (field(name="drugs___1"), "a box of the checkbox"),
        (field(name="intake_complete"), "status of the form"),
        (field(name="record_id"), "repeated from row 2"),
        (field(form=""), "no form name"),
        (field(form="Follow Up"), "not a valid form name"),
        (field(form="intake"), "stopped at row 3"),
        (field("raido"), "Did you mean 'radio'?"),
        (field("radio"), "no choices"),
        (field("radio", "Yes | No"), "'Yes' does not start with a code"),
        (field("radio", "1, Yes | 2 No"), "'2 No' does not start with a code"),
        (field("dropdown", "1, Yes | , No"), "does not start with a code"),
        (field("radio", "1, Yes | 1, No"), "code '1' is repeated"),
        (field("checkbox", "a, Yes | A, No"), "both exported as x___a"),
        (field("checkbox", "1, Yes", annotation="@NONEOFTHEABOVE=9"), "code '9'"),
        (field(validation="integer", minimum="low"), "minimum 'low' is unreadable"),
        (field(validation="date_dmy", maximum="1/2/00"), "ambiguous"),
        (field(validation="number", minimum="10", maximum="9"), "above the maximum"),
        (field(validation="date_ymd", minimum="2020-01-02", maximum="2020-01-01"), "above the maximum"),
        (field(validation="time", minimum="10:00", maximum="09:00"), "above the maximum"),
        (field(validation="number", maximum="[nothing]"), "no field [nothing]"),
        (field(branching_logic="[sex] = '1' and"), "does not parse, line 1, column 13"),
        (field(branching_logic="[sexx] = 1 or [sexx] = 0"), "Did you mean 'sex'?"),
        (field(branching_logic="[drugs(2)] = 1"), "no code '2'"),
        (field("calc"), "no formula"),
        (field("calc", "rond(1)"), "Did you mean 'round'?"),
        (field("calc", "[x] + 1"), "circular: x -> x"),
        (field(annotation="@CALCTEXT(if([sex] = 1, 'a', 'b')"), "not closed"),
    ],
)
def test_one_fault_gives_one_error(faulty: Field, words: str) -> None:
    (finding,) = report_on(faulty).findings
    assert (finding.severity, finding.field, finding.row) == ("error", faulty.name, 5)
    assert words in finding.message


@pytest.mark.parametrize(
    ("doubtful", "words"),
    [
        (field("radio", "1, | 2, B"), "no label"),
        (field(minimum="1"), "do nothing"),
        (field(validation="date_ymd", maximum="5/31/2000"), "read as 2000-05-31"),
        (field(branching_logic="[sex] = 2"), "not one of its codes"),
        (field(branching_logic="'9' = [drugs(9)]"), "not one of its codes"),
        (field(branching_logic="[user-role-name] = 'nurse'"), "not in an export"),
        (field(branching_logic="ticks([drugs]) > 0"), "REDCap does not have"),
        (field(branching_logic="[x] <> ''"), "the field that it hides"),
        (field(branching_logic="# women [sex] = 0"), "comment"),
    ],
)
def test_a_doubt_gives_one_warning(doubtful: Field, words: str) -> None:
    (finding,) = report_on(doubtful).findings
    assert finding.severity == "warning"
    assert words in finding.message


def test_sound_but_unusual_fields_give_nothing() -> None:
    report = report_on(
        field("calc", "sum([total][previous-instance], [previous-event-name][total], 1)", "total"),
        field(name="a", branching_logic="[week_1_arm_1][sex] = 1.0 or [drugs(UNK)] = 1 or [intake_complete] = 2"),
        field(name="b", validation="date_dmy", annotation="@CALCDATE([c], 7, 'd')"),
        field(name="c", validation="date_dmy", minimum="[b]", maximum="today"),
        field(name="d", validation="time_mm_ss", maximum="45:00"),
        grid("e"),
        grid("f", "1,A|2,B"),
    )
    assert report == Report(fields=10, expressions=3, unparsed=0, findings=())


def test_every_unknown_name_is_reported_and_only_bad_syntax_is_unparsed() -> None:
    report = report_on(field("calc", "[p] + [q]", branching_logic="("))
    assert (report.expressions, report.unparsed, report.error_count) == (2, 1, 3)


def test_each_cycle_is_reported_once() -> None:
    formulas = {"a": "[b]", "b": "[c]", "c": "[a]", "after": "[a]", "p": "[q]", "q": "[p]"}
    report = report_on(*(field("calc", formula, name) for name, formula in formulas.items()))
    assert report.error_count == 2
    assert "a -> b -> c -> a" in report.findings[0].message


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([grid("a"), field(), grid("b")], "is split"),
        ([grid("a"), grid("b", "1, A | 3, B")], "choices differ"),
        ([grid("a"), grid("b", field_type="checkbox")], "type differs"),
        ([grid("a"), grid("b", field_type="dropdown")], "only radio or checkbox"),
        ([grid("a"), dataclasses.replace(grid("b"), form="later")], "two forms"),
    ],
)
def test_matrix_groups(rows: list[Field], words: str) -> None:
    (finding,) = report_on(*rows).findings
    assert finding.field == "b"
    assert words in finding.message


def test_the_record_id_is_text() -> None:
    (finding,) = check_fields(SOUND[1:]).findings
    assert "record id" in finding.message


@pytest.mark.skipif(not REFERENCE.exists(), reason="../shared/reference is absent")
def test_real_dictionaries_have_no_errors() -> None:
    patterns = ("redcap/*/csv/dictionary.csv", "dictionaries/*.csv", "tutorial/round1/datadict.csv")
    paths = [path for pattern in patterns for path in REFERENCE.glob(pattern)]
    assert len(paths) >= len(patterns)
    assert [path for path in paths if check_file(path).error_count] == []


@pytest.mark.parametrize(
    ("added", "words"),
    [
        (field("radio", "1, Mild | 2, | 3, | 4, Fierce"), []),
        (field("radio", "1, Mild | 2, Worse | 3, "), ["'3' has no label"]),
        (field("checkbox", "1, Tea | 2, | 3, Milk"), ["'2' has no label"]),
        (field(branching_logic="!([sex] = 1)"), []),
        (field(branching_logic="not([sex] = 1)"), ["Write !(...)"]),
        (field(branching_logic="[sex] = 'female'"), ["Use its code, '0'"]),
        (field(branching_logic="[drugs(1)] = 'Checked'"), ["Use its code, '1'"]),
        (field(branching_logic="# why\n[sex] = 1"), []),
        (field(branching_logic="[sex] = 1 # why"), ["a line of its own"]),
        (field("calc", "[sex] / 0"), ["divides by zero"]),
    ],
)
def test_warnings_of_labels_and_of_what_redcap_lacks(added: Field, words: list[str]) -> None:
    for finding, expected in zip(report_on(added).findings, words, strict=True):
        assert finding.severity == "warning" and expected in finding.message
