"""`=`, `<>`, `<`, `<=`, `>` and `>=`, decided by what the cells hold when the SQL runs."""

from dataclasses import replace

from studymart.logic.errors import UndecidableError
from studymart.logic.sides import Side
from studymart.logic.sql import bind, case, double
from studymart.logic.values import (
    DATE_KINDS,
    DATE_PATTERN,
    NUMBER_PATTERN,
    TIME_PATTERN,
    Type,
    Value,
    as_amount,
    as_answer,
    as_number,
    as_text,
    fits,
    is_blank_text,
    literal_number,
    read_moment,
    read_number,
    read_time,
    truth_value,
    zero_if_blank,
)

# Results nearer than this share of their size may differ by floating-point error alone.
ROUNDING_NOISE = "1e-12"


def compare(operator: str, left: Value, right: Value, side: Side = Side.PLAIN) -> Value:
    is_order = operator not in ("=", "<>")
    left, right = (
        zero_if_blank(one) if (other.kind == "number" if is_order else _may_be_bare_zero(other)) else one
        for one, other in ((left, right), (right, left))
    )
    if is_order:
        return truth_value(_order(operator, left, right))
    if left.literal is not None:
        left, right = right, left
    if side is Side.SERVER and right.literal == "" and left.kind == "number":
        equal = is_blank_text(as_text(left), left)
    else:
        equal = _equal(left, right)
    return truth_value(equal if operator == "=" else f"(not {equal})")


def is_undecided_if_blank(operator: str, value: Value, other: Value) -> bool:
    if value.kind == "number" or value.blank_is_zero:
        return False
    return operator not in ("=", "<>") or _may_be_bare_zero(other)


def compares_dates(operator: str, left: Value, right: Value) -> bool:
    """Whether 'today' is a date here. In `[when] = 'today'` it may be a choice's code."""
    return operator not in ("=", "<>") or left.kind in DATE_KINDS or right.kind in DATE_KINDS


def _equal(left: Value, right: Value) -> str:
    """If one side is a constant, it is `right`."""
    number = literal_number(right)
    if left.type is Type.BOOLEAN and number in (0, 1):
        return left.sql if number else f"(not {left.sql})"
    if _is_word(left) or _is_word(right):
        return f"({as_text(left)} = {as_text(right)})"
    if number is not None and _codes_equal_to(number, left) == [right.literal]:
        text = f"nullif({left.sql}, '')" if is_undecided_if_blank("=", left, right) else left.sql
        return f"({text} = {as_text(right)})"
    return bind(lambda one, other: _equal_texts(left, right, one, other), as_text(left), as_text(right))


def _equal_texts(left: Value, right: Value, one: str, other: str) -> str:
    first, second = read_number(one), read_number(other)
    if (number := literal_number(right)) is not None and abs(number) < float("inf"):
        second = double(number)
    branches = [(f"{one} = {other}", "true")]
    if is_undecided_if_blank("=", left, right):
        branches.append((f"{one} = '' and {second} = 0", "null"))
    if is_undecided_if_blank("=", right, left) and right.literal is None:
        branches.append((f"{other} = '' and {first} = 0", "null"))
    # 007 and 7 are one number, but may be two identifiers.
    branches.append((f"{first} = {second}", "true" if "number" in (left.kind, right.kind) else "null"))
    if left.is_computed or right.is_computed:
        branches.append((bind(_is_noise, first, second), "null"))
    if not _is_numeric(left) and not _is_numeric(right):
        both_dates = f"{read_moment(one)} is not null and {read_moment(other)} is not null"
        branches.append((both_dates, _compare_dates("=", one, other)))
        branches.append((f"{read_time(one)} = {read_time(other)}", "true"))
    return case(*branches, otherwise=f"{one} = {other}")


def _order(operator: str, left: Value, right: Value) -> str:
    for value in (left, right):
        if _is_word(value):
            raise UndecidableError(f"'{value.literal}' is not a number, a Y-M-D date or a time, so it has no order")
    if "number" in (left.kind, right.kind):
        return _order_numbers(operator, left, right)
    if _is_numeric(left) or _is_numeric(right):
        return _order_beside_quoted_number(operator, left, right)
    kinds = (left.kind, right.kind)

    def order(one: str, other: str) -> str:
        dates = _compare_dates(operator, one, other)
        times = f"({read_time(one)} {operator} {read_time(other)})"
        if any(kind in DATE_KINDS for kind in kinds):
            return dates
        if "time" in kinds:
            return times
        if left.is_computed or right.is_computed:
            return f"coalesce({_order_computed(operator, read_number(one), read_number(other))}, {dates}, {times})"
        return f"coalesce({read_number(one)} {operator} {read_number(other)}, {dates}, {times})"

    orderable = f"{NUMBER_PATTERN}|{DATE_PATTERN}|{TIME_PATTERN}"
    return bind(order, as_answer(left, orderable), as_answer(right, orderable))


def _order_numbers(operator: str, left: Value, right: Value) -> str:
    """A blank number is neither above nor below anything."""
    if left.is_computed or right.is_computed:
        amounts = (as_number(value) if value.kind == "number" else as_amount(value) for value in (left, right))
        return _order_computed(operator, *amounts)

    def order(one: str, other: str) -> str:
        values = replace(left, sql=one), replace(right, sql=other)
        blanks = [is_blank_text(each.sql, each) for each in values if each.kind == "number" and each.type is Type.TEXT]
        ordered = f"({as_amount(values[0])} {operator} {as_amount(values[1])})"
        return case((" or ".join(blanks), "false"), otherwise=ordered) if blanks else ordered

    return bind(order, left.sql, right.sql)


def _order_beside_quoted_number(operator: str, left: Value, right: Value) -> str:
    """Neither side is a number field, so REDCap may compare them as text, where '9' > '18'."""
    if left.blank_is_zero or right.blank_is_zero:
        # This is the browser's reading alone; the server's, by number, is made separately.
        return f"({as_answer(left, NUMBER_PATTERN)} {operator} {as_answer(right, NUMBER_PATTERN)})"

    def agreed(one: str, other: str) -> str:
        first, second = read_number(one), read_number(other)
        is_computed = left.is_computed or right.is_computed
        by_number = _order_computed(operator, first, second) if is_computed else f"({first} {operator} {second})"
        return bind(_if_same, by_number, f"({one} {operator} {other})")

    return bind(agreed, as_answer(left, NUMBER_PATTERN), as_answer(right, NUMBER_PATTERN))


def _order_computed(operator: str, first: str, second: str) -> str:
    def order(one: str, other: str) -> str:
        is_clear = f"isfinite({one} - {other}) and ({one} = {other} or not {_is_noise(one, other)})"
        return case((f"isnan({one}) or isnan({other})", "false"), (is_clear, f"{one} {operator} {other}"))

    return bind(order, first, second)


def _compare_dates(operator: str, one: str, other: str) -> str:
    """A date against a time of that same day is decided only if its midnight and its whole day agree."""
    is_clear = f"(left({one}, 10) <> left({other}, 10) or (length({one}) > 10) = (length({other}) > 10))"
    by_day = "true" if "=" in operator else "false"
    by_moment = f"({read_moment(one)} {operator} {read_moment(other)})"
    return bind(lambda clear, result: case((f"{clear} or {result} = {by_day}", result)), is_clear, by_moment)


def _if_same(one: str, other: str) -> str:
    return case((f"{one} = {other}", one))


def _is_noise(one: str, other: str) -> str:
    return f"(abs({one} - {other}) < {ROUNDING_NOISE} * (1 + abs({one})))"


def _is_word(value: Value) -> bool:
    """Constant text, blank included, that is not a number, a date or a time."""
    return value.literal is not None and value.kind == "text" and literal_number(value) is None


def _is_numeric(value: Value) -> bool:
    return value.kind == "number" or literal_number(value) is not None


def _may_be_bare_zero(value: Value) -> bool:
    """A blank number never equals an unquoted 0, but other blanks may."""
    return value.kind == "number" and (value.literal is None or literal_number(value) == 0)


def _codes_equal_to(number: float, choice: Value) -> list[str]:
    return [code for code in choice.codes if fits(NUMBER_PATTERN, code) and float(code) == number]
