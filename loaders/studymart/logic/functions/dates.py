"""The functions of dates and times."""

import re
from datetime import datetime

from studymart.logic.errors import MistakeError, UndecidableError
from studymart.logic.sql import BLANK_NUMBER, bind, case, double
from studymart.logic.values import (
    DATE_PATTERN,
    PRECISION_LENGTHS,
    TIME_PATTERN,
    Type,
    Value,
    as_answer,
    as_number,
    is_blank_text,
    number_value,
    read_moment,
    read_time,
    text_literal,
)

DAY = 86_400
UNIT_SECONDS = {"y": 31_556_952, "M": 2_630_016, "d": DAY, "h": 3_600, "m": 60, "s": 1}
DATE_ORDERS = ("ymd", "mdy", "dmy")
FLAGS = {"true": True, "1": True, "false": False, "0": False}
PART_FORMATS = {"year": "%Y", "month": "%m", "day": "%d"}
YEAR_LAST = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})( .*)?")
# The years 1 to 9999, as seconds from 1970.
CALENDAR = "between -62135596800 and 253402300799"


def datediff(start: Value, end: Value, unit: Value, *options: Value) -> Value:
    # Without a format, a date written in the logic is read as the other one is shown.
    order, is_signed = (start if start.literal is None else end).date_order, False
    for option in options:
        word = _constant(option).lower()
        if word in DATE_ORDERS:
            order = word
        elif word in FLAGS:
            is_signed = FLAGS[word]
        elif word:
            raise MistakeError(f"datediff() does not know '{word}'. After the unit come 'ymd', 'mdy', 'dmy' or true.")
    per_unit = _unit_seconds(unit)
    if start.kind == end.kind == "time":
        first, last = (_number_from("epoch({})", value, is_time=True) for value in (start, end))
    else:
        first, last = (_number_from("epoch({})", _year_first(value, order)) for value in (start, end))
    span = f"(({last} - {first}) / {per_unit})"
    return number_value(span if is_signed else f"abs({span})")


def calcdate(start: Value, amount: Value, unit: Value, precision: Value | None = None) -> Value:
    """@CALCDATE. The result is as precise as `start`, unless `precision` says otherwise."""
    per_unit = _unit_seconds(unit)
    if precision is not None and precision.literal not in PRECISION_LENGTHS:
        raise MistakeError("The last argument of calcdate() must be 'date', 'datetime' or 'datetime_seconds'.")
    fixed_length = PRECISION_LENGTHS.get(precision.literal or "") if precision else None

    def body(text: str, shift: str) -> str:
        seconds = case((is_blank_text(text, start), BLANK_NUMBER), otherwise=f"epoch({read_moment(text)})")
        return bind(spell, f"round({seconds} + {shift} * {per_unit})", f"length({text})")

    def spell(seconds: str, start_length: str) -> str:
        length = fixed_length or start_length
        micros = case((f"{seconds} {CALENDAR}", f"{seconds} * 1e6"))
        # Six months are 182.64 days; a date loses the part day.
        spelt = f"left(strftime(make_timestamp({micros}::bigint), '%Y-%m-%d %H:%M:%S'), {length})"
        return case((f"isnan({seconds})", "''"), otherwise=spelt)

    return Value(bind(body, _date_text(start), as_number(amount)), Type.TEXT, "datetime")


def date_part(part: str, value: Value) -> Value:
    """`part` is year, month, day or isodow. The first three are cut from the date's text, so March is '03'."""
    if part not in PART_FORMATS:
        return number_value(_number_from(part + "({})", value))

    def body(text: str) -> str:
        return case(
            (is_blank_text(text, value), "''"), otherwise=f"strftime({read_moment(text)}, '{PART_FORMATS[part]}')"
        )

    return Value(bind(body, _date_text(value)), Type.TEXT, "number")


def age_at_date(birth: Value, when: Value, decimal: Value | None = None) -> Value:
    wants_fraction = FLAGS.get(_constant(decimal).lower()) if decimal else False
    if wants_fraction is None:
        raise MistakeError("The last argument of age_at_date() must be true or false.")

    # As YYYYMMDD numbers, two dates are 10,000 apart for each birthday passed.
    def body(born: str, then: str) -> str:
        years = f"floor(({then} - {born}) / 1e4)"
        if wants_fraction:
            last, coming = (_day_number(f"({born} + 1e4 * ({years} + {more}))") for more in (0, 1))
            years = f"round({years} + ({_day_number(then)} - {last}) / ({coming} - {last}), 6)"
        return case((f"isnan({then} - {born})", BLANK_NUMBER), (f"{then} >= {born}", years))

    digits = "try_cast(strftime({}, '%Y%m%d') as double)"
    return number_value(bind(body, _number_from(digits, birth), _number_from(digits, when)))


def _day_number(digits: str) -> str:
    """The place in the calendar of a YYYYMMDD number. In a year that has no 29 February, that day is 1 March."""
    first = f"try(make_date(floor({digits} / 1e4)::int, floor({digits} % 1e4 / 100)::int, 1))"
    return f"(epoch({first}) / {DAY} + {digits} % 100)"


def _number_from(formula: str, value: Value, *, is_time: bool = False) -> str:
    """`formula` of the date or time that `value` holds, or blank for blank."""
    read = read_time if is_time else read_moment
    return bind(
        lambda text: case((is_blank_text(text, value), BLANK_NUMBER), otherwise=formula.format(read(text))),
        as_answer(value, TIME_PATTERN) if is_time else _date_text(value),
    )


def _date_text(value: Value) -> str:
    if value.kind == "time":
        raise UndecidableError("a time of day is used as a date")
    if value.literal and not (value.kind == "datetime" and _is_on_calendar(value.literal)):
        raise UndecidableError(f"'{value.literal}' is used as a date, but is not one in Y-M-D form")
    return as_answer(value, DATE_PATTERN)


def _is_on_calendar(text: str) -> bool:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def _year_first(value: Value, order: str) -> Value:
    """The format argument concerns only dates written in the logic; exports are always Y-M-D."""
    found = YEAR_LAST.fullmatch(value.literal or "")
    if not found or order == "ymd":
        return value
    month, day = (found[1], found[2]) if order == "mdy" else (found[2], found[1])
    return text_literal(f"{found[3]}-{month:0>2}-{day:0>2}{found[4] or ''}")


def _unit_seconds(unit: Value) -> str:
    word = _constant(unit)
    if word not in UNIT_SECONDS:
        raise MistakeError(f"'{word}' is not a unit. Use 'y', 'M' (months), 'd', 'h', 'm' (minutes) or 's'.")
    return double(UNIT_SECONDS[word])


def _constant(value: Value) -> str:
    if value.literal is None:
        raise UndecidableError("a date function's unit or option is not a constant")
    return value.literal
