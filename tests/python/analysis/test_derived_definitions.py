"""What is made of a derived variable's entry in study.yml, before anything is built."""

from contextlib import nullcontext
from datetime import date

import pytest

from analysis.studies import FIELDS
from studymart.config.file import read_config
from studymart.errors import InputError
from studymart.fields import Field
from studymart.logic.scope import Scope, redcap_fields
from studymart.rules.derived import land_derived
from studymart.rules.result_types import result_type
from studymart.sources.landing import Landing

STUDY_FIELDS = {
    each["name"]: Field(
        each["name"],
        each["form"],
        each["type"],
        choices_or_calculation=each.get("choices", ""),
        validation=each.get("validation", ""),
    )
    for each in FIELDS
}
KINDS = redcap_fields(list(STUDY_FIELDS.values()))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("[weight] > 3", ("numeric", [])),
        ("if([weight] > 3, '1', '')", ("numeric", [])),
        ("if([q1] = 1, 'Yes', (if([q1] = 2, 'Maybe', 'No')))", ("categorical", ["No", "Yes", "Maybe"])),
        ("if([q1] = 1, 'none', [weight])", ("text", [])),
        ("if([ended] = '', [seen], [ended])", ("date", [])),
        ("calcdate([seen], 3, 'h')", ("datetime", [])),
        ("upper([note])", ("text", [])),
    ],
)
def test_a_formulas_type_comes_from_its_text(formula, expected):
    assert result_type(formula, KINDS) == expected


@pytest.mark.parametrize(
    ("entries", "line", "words"),
    [
        (
            ["name: a, formula: '[b]'", "name: b, formula: '[c] + 1'", "name: c, items: [a]"],
            2,
            "a needs b needs c needs a",
        ),
        (["name: a, formula: '1'", "name: b, formula: '[b]'"], 3, "b needs b"),
        (["name: a, formula: '[wieght]'"], 2, "weight"),
        (["name: a, formula: '1 +'"], 2, "of its formula"),
        (["name: a, formula: '[user-name]'"], 2, "cannot be worked out"),
        (["name: a, formula: '[instrument-name]'"], 2, "cannot be used"),
        (["name: a, formula: '[seen] + 1'"], 2, "datediff"),
        (["name: a, formula: '[dose] + [grave]'"], 2, "harms and visits"),
        (["name: a, formula: '[one_arm_1][dose]'"], 2, "Name an instance"),
        (["name: a, formula: '1'", "name: A, formula: '2'"], 3, "already"),
        (["name: weight, formula: '1'"], 2, "has a field"),
        (["name: 1a, formula: '1'"], 2, "cannot be a name"),
        (["name: a"], 2, "either"),
        (["name: a, formula: '1', items: [q1]"], 2, "not both"),
        (["name: a, formula: '1', min_items: 1"], 2, "belongs to a score"),
        (["name: a, formula: '1', recorded: totl"], 2, "total"),
        (["name: a, formula: '1', choices: {1: X, 2: X}"], 2, "one label"),
        (["name: a, items: [q1, q9]"], 2, "no field 'q9'"),
        (["name: a, items: [q1, q1]"], 2, "twice"),
        (["name: a, items: [q1], reverse: [q2]"], 2, "not an item"),
        (["name: a, items: [q1], min_items: 2"], 2, "from 1"),
        (["name: a, items: [q1], method: total"], 2, "not known"),
        (["name: a, items: [weight], method: 0-100"], 2, "'min' and a 'max'"),
        (["name: a, items: [q1], min: 3, max: 3"], 2, "below"),
        (["name: a, items: [arm]"], 2, "'points'"),
        (["name: a, items: [q1], points: {x: 1}"], 2, "none of the codes"),
        (["name: a, items: [kinds]"], 2, "kinds(1)"),
        (["name: a, items: [seen]"], 2, "date"),
    ],
)
def test_a_mistake_is_refused_with_its_line(tmp_path, entries, line, words):
    path = tmp_path / "study.yml"
    path.write_text("derived:\n" + "".join(f"  - {{{entry}}}\n" for entry in entries))
    scope = Scope(KINDS, frozenset({"one_arm_1"}), (), date(2026, 1, 1))
    with pytest.raises(InputError) as refusal:
        land_derived(read_config(path), STUDY_FIELDS, scope, STUDY_FIELDS, {"visits", "harms"}, Landing(tmp_path))
    assert f"study.yml, line {line} " in str(refusal.value) and words in str(refusal.value)


@pytest.mark.parametrize(
    ("choices", "stated", "asked_for"),
    [
        ("1, a | 2, b | 3, c | 4, d | 8, Sans objet", "", "max"),
        ("1, a | 2, b | 3, c | 4, d | 8, Sans objet", "min: 1", "max"),
        ("1, a | 2, b | 3, c | 4, d | 8, Sans objet", "max: 4", None),
        ("1, a | 2, b | 3, c | 4, d | 8, Sans objet", "points: {1: 1, 4: 4}", None),
        ("1, a | 2, b | 3, c | 4, d | 8, e | 9, f", "", "max"),
        ("1, a | 2, b | 3, c | 88, d | 99, e", "", "max"),
        ("0, No | 1, Yes | 9, ?", "", "max"),
        ("1, a | 2, b | 3, Don't know", "", "max"),
        ("0, N/A | 1, a | 2, b", "", "min"),
        ("-1, a | 1, b | 2, c", "", "min"),
        ("1, a | 2, Don't know | 3, b", "", None),
        ("0, a | 5, b | 10, c | 15, d", "", None),
        ("0, a | 1, b | 2, c | 4, d", "", None),
        ("-2, a | -1, b | 1, c | 2, d", "", None),
        ("0, a | 4, b", "", None),
    ],
)
def test_a_choice_that_may_be_no_answer_is_not_scored_unasked(tmp_path, choices, stated, asked_for):
    path = tmp_path / "study.yml"
    path.write_text(f"derived:\n  - {{name: a, items: [q], {stated}}}\n")
    fields = {"q": Field("q", "f", "radio", choices_or_calculation=choices)}
    scope = Scope(redcap_fields(list(fields.values())), frozenset(), (), date(2026, 1, 1))
    with pytest.raises(InputError, match=f"a '{asked_for}' or 'points'") if asked_for else nullcontext():
        land_derived(read_config(path), fields, scope, fields, (), Landing(tmp_path))
