"""Seeded random logic, run on random rows."""

import math
import random
from functools import partial

import pytest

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


class Expressions(random.Random):
    def number(self, depth: int) -> Expression:
        if depth <= 0:
            constant = ("number", self.choice([0, 1, 2, -3, 0.3, 18]))
            return self.choice([constant, ("field", self.choice("nmtr")), ("field", "n"), ("box", "1")])
        one, other = self.number(depth - 1), self.number(self.randrange(depth))
        return self.choice(
            [
                *((sign, one, other) for sign in "+-*/"),
                (self.choice(list(interpreter.AGGREGATES)), one, other, self.number(0)),
                (self.choice(list(interpreter.ROUNDINGS)), one, ("number", self.randint(0, 2))),
                (self.choice(["abs", "sqrt"]), one),
                ("length", self.text(0)),
                ("if", self.condition(depth - 1), one, self.choice([other, ("text", "")])),
                ("datediff", ("field", "d"), ("field", "t"), ("text", "d"), ("text", "true")),
            ]
        )

    def text(self, depth: int) -> Expression:
        if depth <= 0:
            return self.choice([("field", self.choice("ntrd")), ("text", self.choice(["", "yes", "0", "2", "UNK"]))])
        one, other = self.text(depth - 1), self.text(0)
        return self.choice(
            [
                ("concat", one, self.number(0)),
                ("concat_ws", ("text", "|"), one, other),
                ("upper", one),
                ("if", self.condition(depth - 1), one, other),
            ]
        )

    def condition(self, depth: int) -> Expression:
        order, equality = self.choice(list(interpreter.ORDERS)), self.choice(["=", "<>"])
        if depth > 0 and self.random() < 0.4:
            joined = (self.choice(["and", "or"]), self.condition(depth - 1), self.condition(depth - 1))
            return self.choice([joined, joined, ("not", joined)])
        return self.choice(
            [
                (order, self.number(depth), self.number(0)),
                (equality, self.number(0), self.number(depth)),
                (equality, self.text(depth), self.text(0)),
                (equality, self.text(0), self.number(0)),
                (order, ("field", "t"), ("field", "d")),
                ("contains", self.text(depth), self.text(0)),
                ("isblankormissingcode", ("field", "t")),
                ("box", "2"),
            ]
        )

    def rows(self) -> list[Row]:
        return [{key: self.choice(cells) for key, cells in CELLS.items()} for _ in range(60)]


@pytest.mark.parametrize("seed", range(4))
def test_conditions_agree_with_the_interpreter(seed: int) -> None:
    generator = Expressions(seed)
    expressions, rows = [generator.condition(generator.randint(0, 2)) for _ in range(100)], generator.rows()
    seen = set()
    for row, results in zip(
        rows, run(partial(compile_logic, purpose=RULE), [write(one) for one in expressions], rows), strict=True
    ):
        for expression, result in zip(expressions, results, strict=True):
            assert result is interpreter.truth(interpreter.evaluate(expression, row)), (write(expression), row)
            seen.add(result)
    assert seen == {True, False, None}


@pytest.mark.parametrize("seed", range(4))
def test_values_agree_with_the_interpreter(seed: int) -> None:
    generator = Expressions(seed)
    makers = [generator.number, generator.number, generator.text]
    expressions, rows = [generator.choice(makers)(generator.randint(1, 3)) for _ in range(60)], generator.rows()
    for row, results in zip(rows, run(compile_value, [write(one) for one in expressions], rows), strict=True):
        for expression, result in zip(expressions, results, strict=True):
            expected = interpreter.evaluate(expression, row)
            if isinstance(expected, float):
                assert result and math.isclose(float(result), expected, abs_tol=1e-12), (write(expression), row)
            else:
                assert result == interpreter.text(expected), (write(expression), row)


def test_no_cell_makes_any_function_raise_or_give_infinity() -> None:
    generator = random.Random(1)
    operands = ["[t]", "[u]", "[n]", "[d]", "[h]", "[box(1)]", "([t] * [u])", "[user-name]", "0", "1e308", "''"]
    options = {"datediff": ["'s'", "true", "'dmy'"], "calcdate": ["'y'", "'date'"], "age_at_date": ["false"]}
    texts = [f"[t] {sign} [u]" for sign in ("+", "*", "/", "^", "<", "=")]
    for name, function in FUNCTIONS.items():
        if name != "ticks":
            count = function.most or 3
            for given in (["[t]", "[u]", "[n]"], generator.choices(operands, k=3), generator.choices(operands, k=3)):
                arguments = [*given[:2], *options[name]] if name in options else given[:count]
                texts.append(f"{name}({', '.join(arguments)})")
    texts += [f"round({text}, 1)" for text in texts[:6]]
    rows = [
        {**{name: generator.choice(HARSH_CELLS) for name in FIELDS}, "t": one, "u": other}
        for one in HARSH_CELLS
        for other in HARSH_CELLS
    ]
    for row, results in zip(rows, run(compile_value, texts, rows), strict=True):
        assert not {"inf", "-inf", "nan", "-nan"} & set(results) or {"inf", "nan"} & set(row.values())
