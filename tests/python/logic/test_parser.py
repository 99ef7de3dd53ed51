from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from studymart.logic.errors import LogicError
from studymart.logic.parser import MAX_CHARACTERS, field_spans, parse
from studymart.logic.syntax import Arithmetic, Call, Comparison, Logical, Number, Text, Variable, walk

A, B, C = Variable("a"), Variable("b"), Variable("c")


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("[a] or [b] and [c]", Logical((A, Logical((B, C), "and")), "or")),
        ("[a] - [b] * [c] + 1", Arithmetic((A, Arithmetic((B, C), ("*",)), Number("1")), ("-", "+"))),
        ("[a] != 'it\"s # not // a comment'", Comparison((A, Text('it"s # not // a comment')), "<>")),
        (r"MATCHES([a], '\d\')", Call((A, Text("\\d\\")), "matches")),
        ("order()", Call((), "order")),
        ("[a(-9.5)]", Variable("a", code="-9.5")),
        ("[visit_arm_1][a]", Variable("a", event="visit_arm_1")),
        ("[a][2]", Variable("a", instance="2")),
        ("[last-event-name][a(x)][last-instance]", Variable("a", "x", "last-event-name", "last-instance")),
        ("[a:value]", Variable("a", modifier="value")),
        ("[current-instance]", Variable("current-instance")),
    ],
)
def test_tree(text: str, tree: object) -> None:
    assert parse(text) == tree


@pytest.mark.parametrize(
    "text",
    [
        "[a]=1 AND [b]<>2 Or [c]",
        "[a]==1&&[b]!=2||[c]",
        "[a]=1and[b]<>2or[c]",
        "[a]\u00a0=\u200b1 and [b] <> 2 or [c]",
        "# it's (a note\r\n[a] = 1 // so is [this]\n  # and this\rand [b] <> 2 or [c] # the end",
    ],
)
def test_spellings_give_one_tree(text: str) -> None:
    assert parse(text) == parse("[a] = 1 and [b] <> 2 or [c]")


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("", 1, 1, "no logic"),
        ("# a note [a] = 1", 1, 1, "no logic"),
        ("[a] = 1 # a note or [b] = 1", 1, 9, "lost its line break"),
        ("[a] = 1 and\r\n[b] = ‘x’", 2, 7, "curly quote"),
        ("[a] = 'x’", 1, 7, "curly quote"),
        ("[a] = 'x", 1, 7, "not closed"),
        ("[a = 1", 1, 1, "[ is not closed"),
        ("([a] = 1", 1, 1, "( is not closed"),
        ("[a] = 1)", 1, 8, "closes nothing"),
        ("[a] = yes", 1, 7, "bare word"),
        ("not [a]", 1, 1, "not(...)"),
        ("[a] = 1 and", 1, 9, "stops after 'and'"),
        ("[a] => 1", 1, 6, "'=>' is not a comparison"),
        ("1 < [a] < 3", 1, 9, "cannot be chained"),
        ("[a] > 1,5", 1, 8, "decimals with a dot"),
        ("[a] = 1 [b] = 2", 1, 9, "operator"),
        ("sum(1,,2)", 1, 7, "value is missing"),
        ("1 + [a][b][c]", 1, 5, "not a reference"),
        ("[two words]", 1, 1, "not a reference"),
        ("[a] = '\0'", 1, 8, "not text"),
    ],
)
def test_errors_give_place_and_reason(text: str, line: int, column: int, words: str) -> None:
    with pytest.raises(LogicError) as caught:
        parse(text)
    assert words in caught.value.reason
    assert str(caught.value).startswith(f"line {line}, column {column}: ")


@pytest.mark.parametrize("text", ["(" * 5000 + "1" + ")" * 5000, "-" * 5000 + "1", "2^" * 5000 + "2"], ids="(-^")
def test_deep_nesting_is_refused(text: str) -> None:
    with pytest.raises(LogicError, match="nested more than"):
        parse(text)


def test_long_text_is_refused() -> None:
    with pytest.raises(LogicError, match="longer than"):
        parse("1" * (MAX_CHARACTERS + 1))


def test_a_long_chain_is_shallow() -> None:
    assert max(depth for _, depth in walk(parse(" or ".join(["[a] = 1"] * 1000)))) == 3


def test_field_spans_cover_only_field_names() -> None:
    text = "# [note]\n[age][age(age)][2] = '[age]' or [event-name] = 'x' or abs([ b:value]) > 1"
    assert field_spans(text) == [(15, 18, "age"), (69, 70, "b")]


def test_random_text_parses_or_is_refused_with_a_place() -> None:
    pieces = [*"[]()'\",#\n -+*/^=<>!.e1‘\u00a0é", "[a]", "[a(1)]", "[2]", "'x'", " and ", "or", "if(", "true", "//"]
    parsed = []

    # An example costs more than a parse, so every stretch of it is parsed.
    @settings(max_examples=200)
    @given(st.lists(st.sampled_from(pieces), min_size=8, max_size=12))
    def parse_each_stretch(drawn: list[str]) -> None:
        for text in ("".join(drawn[first:last]) for first, last in combinations(range(len(drawn) + 1), 2)):
            try:
                spans = field_spans(text)
            except LogicError as error:
                assert error.column <= len(text.split("\n")[error.line - 1]) + 1, text
            else:
                parsed.append(text)
                assert all(text[start:end] == name for start, end, name in spans), text

    parse_each_stretch()
    assert len(parsed) > 100
