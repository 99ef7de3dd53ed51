"""The rules of docs/logic.md in plain Python. It shares no code with the parser or the compiler.

An expression is a tuple: ("field", name), ("box", code), ("number", 1.5), ("text", "a"), or an operator or
function followed by its arguments. A result is None when undecided, '' when blank, or a str, float or bool.
"""

import math
import operator
import re
import statistics
from collections.abc import Callable
from datetime import datetime
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import Any

from logic.harness import SCOPE, Row

Expression = tuple[Any, ...]
Result = str | float | bool | None

ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ROUNDINGS = {"round": ROUND_HALF_UP, "roundup": ROUND_CEILING, "rounddown": ROUND_FLOOR}
AGGREGATES: dict[str, Callable[..., float]] = {
    "sum": sum,
    "min": min,
    "max": max,
    "mean": statistics.fmean,
    "median": statistics.median,
}
FORMULAS: dict[str, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "abs": abs,
    "sqrt": math.sqrt,
}
TEXT_FUNCTIONS: dict[str, Callable[..., Result]] = {
    "concat": lambda *texts: "".join(texts),
    "concat_ws": lambda between, *texts: between.join(text for text in texts if text),
    "upper": str.upper,
    "length": lambda text: float(len(text)),
    "contains": lambda text, part: part.lower() in text.lower(),
    "isblankormissingcode": lambda text: text in ("", *SCOPE.missing_codes),
}


class MissingCode(str):
    """A cell that holds a missing-data code; the same characters made by a function are ordinary text."""


def evaluate(expression: Expression, row: Row) -> Result:
    name, *arguments = expression
    if name in ("number", "text"):
        return float(arguments[0]) if name == "number" else str(arguments[0])
    if name == "field":
        cell = row[arguments[0]]
        return MissingCode(cell) if cell in SCOPE.missing_codes else cell
    if name == "box":
        cell = row[f"box_{arguments[0]}"]
        return None if cell is None else cell == "1"
    values = [evaluate(argument, row) for argument in arguments]
    if name in ("and", "or"):
        truths = [truth(value) for value in values]
        decisive = name == "or"
        return decisive if decisive in truths else None if None in truths else not decisive
    if name in ("if", "not"):
        test = truth(values[0])
        return None if test is None else not test if name == "not" else values[1 if test else 2]
    if name in ORDERS and any(
        _is_meant_as_number(side) and number(value) == "" for side, value in zip(arguments, values, strict=True)
    ):
        return False
    if None in values:
        return None
    if name in ("=", "<>"):
        same = _equal(arguments, values)
        return None if same is None else same == (name == "=")
    if name in ORDERS:
        return _order(ORDERS[name], *values)
    if name in TEXT_FUNCTIONS:
        return TEXT_FUNCTIONS[name](*map(text, values))
    if name == "datediff":
        start, end = ("" if _is_blank(value, r"\d{4}-.*") else _date(value) for value in values[:2])
        return None if None in (start, end) else "" if "" in (start, end) else float((end - start).days)
    return _calculate(name, [number(value) for value in values])


def text(value: Result) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return repr(float(value) + 0.0).removesuffix(".0")


def number(value: Result) -> Any:
    """A float, '' or None."""
    return "" if _is_blank(value) else None if isinstance(value, MissingCode) else _spelt_number(value)


def _is_blank(value: Result, unless: str = "") -> bool:
    is_word_code = isinstance(value, MissingCode) and _spelt_number(value) is None and not re.fullmatch(unless, value)
    return value == "" or is_word_code


def truth(value: Result) -> bool | None:
    amount = None if isinstance(value, MissingCode) else number(value)
    return None if amount is None else bool(amount)


def _spelt_number(value: Result) -> float | None:
    spelt = text(value) or ""
    return float(spelt) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", spelt, re.IGNORECASE) else None


def _date(value: Result) -> Any:
    try:
        return None if isinstance(value, MissingCode) else datetime.strptime(str(value), "%Y-%m-%d")
    except ValueError:
        return None


def _calculate(name: str, numbers: list[Any]) -> Result:
    if None in numbers:
        return None
    if name in AGGREGATES:
        given = [amount for amount in numbers if amount != ""]
        return float(AGGREGATES[name](given)) if given else ""
    if "" in numbers or (name == "/" and numbers[1] == 0):
        return ""
    if name in ROUNDINGS:
        return float(Decimal(f"{numbers[0]:.14e}").quantize(Decimal(10) ** -int(numbers[1]), ROUNDINGS[name]))
    return None if name == "sqrt" and numbers[0] < 0 else FORMULAS[name](*numbers)


def _is_meant_as_number(expression: Expression) -> bool:
    name = expression[0]
    if name == "field":
        return SCOPE.fields[expression[1]].kind == "number"
    if name == "if":
        branches = [branch for branch in expression[2:] if branch != ("text", "")]
        return bool(branches) and all(map(_is_meant_as_number, branches))
    return name not in ("text", "concat", "concat_ws", "upper")


def _is_noise(one: float, other: float) -> bool:
    return one != other and math.isclose(one, other, rel_tol=1e-12, abs_tol=1e-12)


def _equal(sides: list[Expression], values: list[Result]) -> bool | None:
    if text(values[0]) == text(values[1]):
        return True
    amounts = [_spelt_number(value) for value in values]
    for blank, zero in ((0, 1), (1, 0)):
        if (
            values[blank] == ""
            and sides[blank][0] != "text"
            and not _is_meant_as_number(sides[blank])
            and amounts[zero] == 0
            and _is_meant_as_number(sides[zero])
        ):
            return None
    one, other = amounts
    if one is None or other is None:
        return False
    if one == other:
        return True if any(map(_is_meant_as_number, sides)) else None
    return None if _is_noise(one, other) else False


def _order(test: Callable[[Any, Any], bool], left: Result, right: Result) -> bool | None:
    one, other = number(left), number(right)
    if isinstance(one, float) and isinstance(other, float):
        return None if _is_noise(one, other) else test(one, other)
    return test(_date(left), _date(right)) if _date(left) and _date(right) else None
