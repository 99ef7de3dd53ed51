"""Where REDCap's browser and server differ, and what depends on the logic's purpose."""

from dataclasses import replace
from functools import partial

import pytest

from logic.harness import SCOPE, run
from studymart.fields import Field
from studymart.logic import sides
from studymart.logic.compiler import compile_logic
from studymart.logic.scope import redcap_fields

FIELDS = [
    Field("n", "f", validation="number"),
    Field("t", "f"),
    Field("grade", "f", "radio", choices_or_calculation="0, None | 2, Mild | 10, Worst"),
    Field("born", "f", validation="date_mdy"),
    Field("seen", "f", validation="datetime_dmy"),
]
PROJECT = replace(SCOPE, fields=redcap_fields(FIELDS))


def result(text, row, purpose):
    return run(partial(compile_logic, purpose=purpose), [text], [row], PROJECT)[0][0]


@pytest.mark.parametrize(
    ("text", "row", "server", "browser"),
    [
        ("round([n])", {"n": "-2.5"}, "-3", "-2"),
        ("round([n], 2)", {"n": "1.005"}, "1.01", "1"),
        ("rounddown([n], 1)", {"n": "0.3"}, "0.2", "0.3"),
        ("roundup([n] * 100)", {"n": "1.1"}, "111", "111"),
        ("isinteger([t])", {"t": "007"}, "0", "1"),
        ("if([n] = '', 0, 1)", {"n": "UNK"}, "0", "1"),
        ("[n] + 1", {"n": "-99"}, "-98", "-98"),
        ("if([grade] < 1, 1, 2)", {}, "2", "2"),
        ("datediff([born], '12-31-2024', 'd')", {"born": "2024-12-01"}, "30", "30"),
        ("datediff('02-01-2024', [seen], 'd')", {"seen": "2024-01-03 00:00:00"}, "1", "1"),
        ("right([seen], 5)", {"seen": "2024-01-03 10:30:00"}, "10:30", "10:30"),
    ],
)
def test_each_side_of_a_calculation(text, row, server, browser):
    only = (sides.CALCULATION._replace(sides=(side,)) for side in (sides.Side.SERVER, sides.Side.BROWSER))
    assert [result(text, row, purpose) for purpose in only] == [server, browser]


@pytest.mark.parametrize(
    ("text", "row", "branching", "rule"),
    [
        ("[grade] = 0", {}, None, False),
        ("[grade] = '0'", {}, False, False),
        ("[grade] < 1", {}, None, False),
        ("[grade] > 1", {}, False, False),
        ("[grade] >= '2'", {}, False, False),
        ("[grade] >= '2'", {"grade": "10"}, None, True),
        ("[grade] >= 2", {"grade": "10"}, True, True),
        ("[grade] + 5 > 1", {}, None, False),
        ("[n] = ''", {"n": "UNK"}, None, False),
        ("[n] = 'UNK'", {"n": "UNK"}, True, True),
        ("[n] < 18", {"n": "-99"}, True, None),
    ],
)
def test_branching_needs_both_sides_and_a_rule_neither(text, row, branching, rule):
    assert (result(text, row, sides.BRANCHING), result(text, row, sides.RULE)) == (branching, rule)


@pytest.mark.parametrize("text", ["[grade] = '2'", "[grade] = 2", "[n] > 5", "[t] <> ''"])
def test_common_branching_is_evaluated_once(text):
    assert len(compile_logic(text, PROJECT, lambda _: "x", sides.BRANCHING).readings) == 1
