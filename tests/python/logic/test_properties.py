"""Generated logic, run on generated rows."""

import math
from functools import cache, partial
from itertools import cycle, product

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from generating import costly, exactly
from logic import interpreter
from logic.harness import FIELDS, Row, run
from logic.interpreter import Expression
from studymart.logic.compiler import compile_logic, compile_value
from studymart.logic.functions.catalogue import FUNCTIONS
from studymart.logic.sides import RULE

NUMBERS = ["", "", "0", "1", "2", "2.0", "-3", "0.1", "0.2", "1.005", "18", "UNK", "-99", "abc", None]
DATES = ["", "2024-02-29", "2024-03-01", "1999-12-31", "2003-04-31", "1900-01-01", None]
BOXES = ["", "0", "1", "1", None]
CELLS = {
    "n": NUMBERS,
    "m": NUMBERS,
    "t": [*NUMBERS, *DATES, "yes", "007"],
    "d": DATES,
    "r": ["", "0", "1", "2", "yes", "UNK", None],
    "box_1": BOXES,
    "box_2": BOXES,
}
HARSH_CELLS = [
    *("", None, "0", "-0", "1", "-1", "0.5", "1e308", "-1e308", "1e999", "1e-320", "9" * 400, "4294967296", "nan"),
    *(
        "inf",
        "(",
        "\\",
        "é😀",
        "0000-01-01",
        "9999-12-31 23:59:59",
        "2024-13-45",
        "2024-02-29",
        "23:59",
        "23:99",
        "UNK",
    ),
]
BINDING = {"or": 1, "and": 2, **dict.fromkeys(["=", "<>", *interpreter.ORDERS], 3), "+": 4, "-": 4, "*": 5, "/": 5}


def write(expression: Expression, loosest: int = 0) -> str:
    """The logic text, with no more brackets than precedence needs."""
    name, *arguments = expression
    leaves = {"field": "[{}]", "box": "[box({})]", "number": "{}", "text": "'{}'"}
    if name in leaves:
        return leaves[name].format(arguments[0])
    if name not in BINDING:
        return f"{name}({', '.join(map(write, arguments))})"
    level = BINDING[name]
    text = f"{write(arguments[0], level + (level == 3))} {name} {write(arguments[1], level + 1)}"
    return f"({text})" if level < loosest else text


def node(name: str | list[str], *arguments: st.SearchStrategy[object]) -> st.SearchStrategy[Expression]:
    return st.tuples(st.sampled_from([name] if isinstance(name, str) else name), *arguments)


def leaf(kind: str, *values: object) -> st.SearchStrategy[Expression]:
    return st.sampled_from([(kind, value) for value in values])


@cache
def numbers(depth: int) -> st.SearchStrategy[Expression]:
    if depth <= 0:
        return leaf("field", *"nnnmtr") | leaf("number", 0, 1, 2, -3, 0.3, 18) | leaf("box", "1")
    one, other = numbers(depth - 1), st.sampled_from(range(depth)).flatmap(numbers)
    return st.one_of(
        *(node(sign, one, other) for sign in "+-*/"),
        node(list(interpreter.AGGREGATES), one, other, numbers(0)),
        node(list(interpreter.ROUNDINGS), one, leaf("number", 0, 1, 2)),
        node(["abs", "sqrt"], one),
        node("length", texts(0)),
        node("if", conditions(depth - 1), one, other | leaf("text", "")),
        st.just(("datediff", ("field", "d"), ("field", "t"), ("text", "d"), ("text", "true"))),
    )


@cache
def texts(depth: int) -> st.SearchStrategy[Expression]:
    if depth <= 0:
        return leaf("field", *"ntrd") | leaf("text", "", "yes", "0", "2", "UNK")
    one, other = texts(depth - 1), texts(0)
    return st.one_of(
        node("upper", one),
        node("concat", one, numbers(0)),
        node("concat_ws", leaf("text", "|"), one, other),
        node("if", conditions(depth - 1), one, other),
    )


@cache
def conditions(depth: int) -> st.SearchStrategy[Expression]:
    order, equality = list(interpreter.ORDERS), ["=", "<>"]
    single = st.one_of(
        node(order, numbers(depth), numbers(0)),
        node(equality, numbers(0), numbers(depth)),
        node(equality, texts(depth), texts(0)),
        node(equality, texts(0), numbers(0)),
        node(order, leaf("field", "t"), leaf("field", "d")),
        node("contains", texts(depth), texts(0)),
        node("isblankormissingcode", leaf("field", "t")),
        leaf("box", "2"),
    )
    if depth <= 0:
        return single
    both = [node(word, conditions(depth - 1), conditions(depth - 1)) for word in ("and", "or")]
    return st.one_of(single, *both, *(node("not", joined) for joined in both))


# An example is a batch, which DuckDB runs as one statement. A failure shrinks to one expression and one row.
def batches(expressions: st.SearchStrategy[Expression]) -> st.SearchStrategy[tuple[list[Expression], list[Row]]]:
    rows = st.fixed_dictionaries({key: st.sampled_from(cells) for key, cells in CELLS.items()})
    return st.sampled_from([1, 30, 40, 50]).flatmap(lambda n: st.tuples(exactly(n, expressions), exactly(n, rows)))


def test_conditions_agree_with_the_interpreter() -> None:
    seen = set()

    @settings(max_examples=14)
    @given(batches(st.sampled_from([0, 1, 2]).flatmap(conditions)))
    def compare(batch: tuple[list[Expression], list[Row]]) -> None:
        expressions, rows = batch
        found = run(partial(compile_logic, purpose=RULE), [write(one) for one in expressions], rows)
        for row, results in zip(rows, found, strict=True):
            for expression, result in zip(expressions, results, strict=True):
                assert result is interpreter.truth(interpreter.evaluate(expression, row)), (write(expression), row)
                seen.add(result)

    compare()
    assert seen == {True, False, None}


@settings(max_examples=10)
@given(batches(st.sampled_from([1, 2, 3]).flatmap(lambda depth: numbers(depth) | texts(depth))))
def test_values_agree_with_the_interpreter(batch: tuple[list[Expression], list[Row]]) -> None:
    expressions, rows = batch
    for row, results in zip(rows, run(compile_value, [write(one) for one in expressions], rows), strict=True):
        for expression, result in zip(expressions, results, strict=True):
            expected = interpreter.evaluate(expression, row)
            if isinstance(expected, float):
                assert result and math.isclose(float(result), expected, abs_tol=1e-12), (write(expression), row)
            else:
                assert result == interpreter.text(expected), (write(expression), row)


OPERANDS = ["[t]", "[u]", "[n]", "[d]", "[h]", "[box(1)]", "([t] * [u])", "[user-name]", "0", "1e308", "''"]


@costly()
@given(
    operands=st.fixed_dictionaries(dict.fromkeys(FUNCTIONS, exactly(2, exactly(3, st.sampled_from(OPERANDS))))),
    others=exactly(101, st.fixed_dictionaries(dict.fromkeys(FIELDS, st.sampled_from(HARSH_CELLS)))),
)
def test_no_cell_makes_any_function_raise_or_give_infinity(
    operands: dict[str, list[list[str]]], others: list[Row]
) -> None:
    assume(len({row["n"] for row in others}) > 20)
    options = {"datediff": ["'s'", "true", "'dmy'"], "calcdate": ["'y'", "'date'"], "age_at_date": ["false"]}
    calls = [f"[t] {sign} [u]" for sign in ("+", "*", "/", "^", "<", "=")]
    for name, function in FUNCTIONS.items():
        if name != "ticks":
            count = function.most or 3
            for three in (["[t]", "[u]", "[n]"], *operands[name]):
                arguments = [*three[:2], *options[name]] if name in options else three[:count]
                calls.append(f"{name}({', '.join(arguments)})")
    calls += [f"round({call}, 1)" for call in calls[:6]]
    pairs = product(HARSH_CELLS, repeat=2)
    rows = [{**rest, "t": one, "u": other} for (one, other), rest in zip(pairs, cycle(others))]
    for row, results in zip(rows, run(compile_value, calls, rows), strict=True):
        assert not {"inf", "-inf", "nan", "-nan"} & set(results) or {"inf", "nan"} & set(row.values())
