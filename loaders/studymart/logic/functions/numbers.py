"""Arithmetic, and the functions of numbers."""

from collections.abc import Sequence

from studymart.logic.errors import UndecidableError
from studymart.logic.sides import Side
from studymart.logic.sql import BLANK_NUMBER, LONGEST_CHAIN, bind, case, chain
from studymart.logic.values import (
    NUMBER_PATTERN,
    Value,
    as_number,
    as_text,
    literal_number,
    number_literal,
    number_value,
    truth_value,
)

NO_PLACES = number_literal(0)
UNPADDED_NUMBER = r"^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$"


def arithmetic(operators: Sequence[str], values: Sequence[Value]) -> Value:
    first = as_number(values[0])
    steps = [
        (operator, _divisor(value) if operator == "/" else as_number(value))
        for operator, value in zip(operators, values[1:], strict=True)
    ]
    if len(steps) <= LONGEST_CHAIN:
        return number_value("(" * len(steps) + first + "".join(f" {operator} {part})" for operator, part in steps))
    inverses = {"-": "(0 - {})", "/": "(1 / {})"}
    parts = [inverses.get(operator, "{}").format(part) for operator, part in steps]
    return number_value(chain("+" if operators[0] in "+-" else "*", [first, *parts]))


def signed(sign: str, value: Value) -> Value:
    number = literal_number(value)
    if number is not None:
        return number_literal(-number if sign == "-" else number)
    return number_value(f"(0 - {as_number(value)})" if sign == "-" else as_number(value))


def power(base: Value, exponent: Value) -> Value:
    return _where_defined("pow({0}, {1})", "isfinite(pow({0}, {1}))", base, exponent)


def rounded(method: str, value: Value, places: Value = NO_PLACES) -> Value:
    return rounded_on(method, Side.PLAIN, value, places)


def rounded_on(method: str, side: Side, value: Value, places: Value = NO_PLACES) -> Value:
    """`method` is round, ceil or floor."""

    def body(number: str, digits: str) -> str:
        up, down = f"pow(10, greatest({digits}, 0))", f"pow(10, greatest(0 - {digits}, 0))"
        scaled = f"({number} * {up} / {down})"
        if side is Side.BROWSER:
            whole = f"floor({scaled} + 0.5)" if method == "round" else f"{method}({scaled})"
        elif side is Side.SERVER and method != "round":
            whole = f"{method}({number} / pow(10, 0 - {digits}))"
        else:
            # Cut to 15 significant digits first, as PHP does, or 1.005 would round down: its double is just short.
            whole = f"{method}(try_cast(printf('%.15g', {scaled}) as double))"
        result = case((f"abs({scaled}) < 1e15", f"{whole} * {down} / {up}"), otherwise=number)
        return case((f"abs({digits}) <= 20 and {digits} = floor({digits})", result))

    return number_value(bind(body, as_number(value), as_number(places)))


def aggregate(name: str, *values: Value) -> Value:
    """One of DuckDB's aggregates, over the arguments that are not blank."""

    def body(numbers: str) -> str:
        given = f"list_filter({numbers}, lambda _n: not isnan(_n))"
        return case(
            (f"list_count({numbers}) < {len(values)}", "null"),
            (f"len({given}) < {2 if name == 'stddev_samp' else 1}", BLANK_NUMBER),
            otherwise=f"try(list_aggregate({given}, '{name}'))",
        )

    return number_value(bind(body, f"[{', '.join(map(as_number, values))}]"))


def absolute(value: Value) -> Value:
    return number_value(f"abs({as_number(value)})")


def exponential(value: Value) -> Value:
    return number_value(f"exp({as_number(value)})")


def square_root(value: Value) -> Value:
    return _where_defined("try(sqrt({0}))", "{0} >= 0", value)


def logarithm(value: Value, base: Value | None = None) -> Value:
    if base is None or base.literal == "e":
        return _where_defined("try(ln({0}))", "{0} > 0", value)
    return _where_defined("try(ln({0}) / ln({1}))", "{0} > 0 and {1} > 0 and {1} <> 1", value, base)


def remainder(dividend: Value, divisor: Value) -> Value:
    is_whole = "{0} = floor({0}) and {1} = floor({1}) and {1} <> 0"
    formula = case((is_whole, "{0} % {1}"), otherwise=BLANK_NUMBER)
    return _where_defined(formula, "isfinite({0} + {1})", dividend, divisor)


def drawn_at_random(*_ends: Value) -> Value:
    raise UndecidableError("random() gives another number each time")


def is_number(value: Value) -> Value:
    """007 is not one."""
    return truth_value(f"regexp_matches({as_text(value)}, '{UNPADDED_NUMBER}')")


def is_not_a_number(value: Value) -> Value:
    return truth_value(f"(not regexp_matches({as_text(value)}, '{NUMBER_PATTERN}'))")


def is_integer(value: Value) -> Value:
    return is_integer_on(Side.PLAIN, value)


def is_integer_on(side: Side, value: Value) -> Value:
    """By its spelling, so 5.0 is not one. Only the browser lets 007 pass."""
    digits = r"\d+" if side is Side.BROWSER else r"(0|[1-9]\d*)"
    return truth_value(f"regexp_full_match({as_text(value)}, '[-+]?{digits}')")


def _divisor(value: Value) -> str:
    """Dividing by zero gives blank."""
    if value.literal is not None:
        return BLANK_NUMBER if literal_number(value) == 0 else as_number(value)
    return bind(lambda number: case((f"{number} = 0", BLANK_NUMBER), otherwise=number), as_number(value))


def _where_defined(formula: str, domain: str, *values: Value) -> Value:
    """Blank if an argument is, and undecided outside the formula's domain."""

    def body(*numbers: str) -> str:
        any_blank = f"isnan({' + '.join(numbers)})"
        return case((any_blank, BLANK_NUMBER), (domain.format(*numbers), formula.format(*numbers)))

    return number_value(bind(body, *map(as_number, values)))
