import dataclasses
from pathlib import Path

import pytest

from logic.harness import SCOPE, condition, run, value
from studymart.fields import Field
from studymart.logic.compiler import Compiled, compile_condition, compile_value
from studymart.logic.errors import LogicError
from studymart.logic.scope import FieldInfo, Reference, Scope, redcap_fields
from studymart.logic.tags import calculation
from studymart.sources.files.table import open_table
from studymart.sources.redcap.dictionary import read_fields

BRIDGE2AI = Path(__file__).parents[3] / "../shared/reference/dictionaries/bridge2ai.csv"
WRAPPERS = [
    "round({}, 1)",
    "if({} > 1, 1, 2)",
    "if({} = [t], [u], 2)",
    "1 / ({})",
    "sum({}, 1)",
    "concat_ws({}, 'a', 'b')",
    "({}) > '5'",
    "({}) < [t]",
    "mid('abc', {}, 1)",
    "calcdate({}, 1, 'd')",
    "age_at_date({}, [d])",
    "1 + 1 + ({}) + 1 + 1 + 1",
]


def compiled(text: str, scope: Scope = SCOPE) -> Compiled:
    return compile_condition(text, scope, lambda reference: "x")


def nested(wrapper: str, depth: int) -> str:
    text = "[t]"
    for _ in range(depth):
        text = wrapper.format(text)
    return text


def test_references_are_distinct_and_in_order() -> None:
    text = (
        "[box(2)] and [event-name][n][current-instance] > [n] and ticks([box]) > 1"
        " and [previous-event-name][d][last-instance] < [baseline_arm_1][d][2] and [event-name] <> [t:value]"
    )
    assert compiled(text).references == (
        Reference("box", "2"),
        Reference("n"),
        Reference("box", "1"),
        Reference("box", "Other"),
        Reference("d", event="previous-event-name", instance="last-instance"),
        Reference("d", event="baseline_arm_1", instance="2"),
        Reference("event-name"),
        Reference("t"),
    )


def test_any_event_is_accepted_when_events_are_not_known() -> None:
    scope = dataclasses.replace(SCOPE, events=None)
    assert compiled("[week_9_arm_1][n] = 1", scope).references == (Reference("n", event="week_9_arm_1"),)


def test_a_checkbox_has_a_box_for_each_missing_code() -> None:
    assert compiled("[box(UNK)] = 1").references == (Reference("box", "UNK"),)


@pytest.mark.parametrize(
    ("text", "expected"),
    [("datediff([d], 'now', 'd') > 1", True), ("[t] < 'today'", True), ("[r] = 'today'", False), ("[d] = ''", False)],
)
def test_uses_clock(text: str, expected: bool) -> None:
    assert compiled(text).uses_clock is expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[user-role-name] = 'a' or [user-role-name] = 'b'", "[user-role-name] is not in an export"),
        ("[r:label] = 'Yes'", "[r:label] is not in an export"),
        ("[d] > 2020-01-01", "put dates in quotes"),
        ("[t] > ''", "has no order"),
        ("datediff([d], '2023-02-30', 'd') > 1", "is used as a date"),
        ("random(1, 6) > 1", "another number each time"),
    ],
)
def test_undecidable_parts_are_named_once(text: str, words: str) -> None:
    (reason,) = compiled(text).undecidable
    assert words in reason
    assert condition(text, n="1", d="2024-01-01", t="a", r="1") is None


@pytest.mark.parametrize(
    ("text", "column", "words"),
    [
        ("1 + [bxo(1)]", 6, "Did you mean 'box'?"),
        ("[baselin_arm_1][n]", 17, "Did you mean 'baseline_arm_1'?"),
        ("[box(other)]", 2, "Did you mean 'Other'?"),
        ("[box(7)]", 2, "Its codes are 1, 2, Other"),
        ("[box___1] = 1", 2, "[box(1)]"),
        ("[box] = 1", 2, "Name one of its boxes"),
        ("[r(1)] = 1", 2, "not a checkbox"),
        ("[evnt-name] = 'a'", 2, "Did you mean 'event-name'?"),
        ("1 + datedif([d], [d], 'd')", 5, "Did you mean 'datediff'?"),
        ("if([n], 1)", 1, "takes 3 arguments, not 2"),
        ("sum()", 1, "takes 1 or more"),
        ("datediff([d], [d], 'D')", 1, "not a unit"),
        ("datediff([d], [d], 'd', 'signed')", 1, "does not know 'signed'"),
        ("ticks([r])", 8, "whole checkbox"),
        ("ticks(1)", 1, "ticks([checkbox])"),
        ("matches([t], '(?=a)')", 1, "regular expression is not valid"),
        ("[n] > 1e999", 7, "too large"),
    ],
)
def test_mistakes(text: str, column: int, words: str) -> None:
    with pytest.raises(LogicError) as caught:
        compiled(text)
    assert words in caught.value.reason
    assert caught.value.column == column


@pytest.mark.parametrize("text", ["[t] = 'yes'", "[r] = 1", "[r] = '0'", "[box(1)] = 1", "[box(1)] = '0'"])
def test_the_commonest_logic_is_one_comparison(text: str) -> None:
    assert len(compiled(text).sql) < 20


def test_long_chains() -> None:
    assert condition(" or ".join(f"[t] = 'v{number}'" for number in range(1000)), t="v999") is True
    assert value("1000" + " - [box(1)]" * 999, box_1="1") == "1"


def test_a_hundred_nested_ifs() -> None:
    text = "".join(f"if([n] < {number}, {number}, " for number in range(100)) + "''" + ")" * 100
    assert run(compile_value, [text], [{"n": "98.5"}, {"n": "100"}, {}]) == [("99",), ("",), ("",)]


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_sql_grows_in_line_with_nesting(wrapper: str) -> None:
    short, middle, long = (len(compiled(nested(wrapper, depth)).sql) for depth in (4, 8, 12))
    assert long - middle <= 1.1 * (middle - short)


def test_logic_too_deep_for_duckdb_is_refused() -> None:
    with pytest.raises(LogicError, match="nested too deeply"):
        compiled(nested("round({})", 200))


def test_redcap_fields() -> None:
    fields = [
        Field("weight", "visit", validation="number_1dp_comma_decimal"),
        Field("seen", "visit", validation="datetime_seconds_dmy"),
        Field("lap", "visit", validation="time_mm_ss"),
        Field("smokes", "visit", "yesno"),
        Field("drugs", "visit", "checkbox", choices_or_calculation="A, One | -1, None"),
    ]
    assert redcap_fields(fields) == {
        "weight": FieldInfo("number"),
        "seen": FieldInfo("datetime"),
        "lap": FieldInfo("text"),
        "smokes": FieldInfo("choice", ("1", "0")),
        "drugs": FieldInfo("checkbox", ("A", "-1")),
        "visit_complete": FieldInfo("choice", ("0", "1", "2")),
    }


@pytest.mark.skipif(not BRIDGE2AI.exists(), reason="../shared/reference/dictionaries/bridge2ai.csv is absent")
def test_every_expression_of_a_large_real_dictionary_is_decided() -> None:
    fields = read_fields(open_table(BRIDGE2AI))
    scope = dataclasses.replace(SCOPE, fields=redcap_fields(fields), missing_codes=())
    branching = sorted({field.branching_logic for field in fields} - {""})
    calculations = [text for field in fields if (text := calculation(field))]
    assert len(branching) > 300
    assert len(calculations) > 3
    assert not any(compiled(text, scope).undecidable for text in branching + calculations)
    answered = dict.fromkeys(scope.fields, "1") | {"dob": "2000-01-01"}
    assert None not in run(compile_condition, branching, [answered], scope)[0]
    assert None not in run(compile_value, calculations, [answered], scope)[0]
