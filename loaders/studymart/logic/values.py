"""A compiled part of an expression, and its readings as text, number or truth.

NULL always means "cannot be decided". Blank is '' in text and NaN in a number, where arithmetic passes it on.
"""

import math
import re
from dataclasses import dataclass, replace
from enum import Enum

from studymart.logic.errors import MistakeError, UndecidableError
from studymart.logic.scope import Reference
from studymart.logic.sql import BLANK_NUMBER, bind, case, double, quote, text_list

# DuckDB's own casts are too lenient: they read '1_0', 'inf' and '1-2-3'.
NUMBER_PATTERN = r"^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$"
DATE_PATTERN = r"^\d{4}-\d\d-\d\d(?: (?:[01]\d|2[0-3]):\d\d(?::\d\d)?)?$"
TIME_PATTERN = r"^(?:[01]\d|2[0-3]):\d\d(?::\d\d)?$"
DATE_KINDS = ("date", "datetime")
PRECISION_LENGTHS = {"date": 10, "datetime": 16, "datetime_seconds": 19}


class Type(Enum):
    TEXT = "varchar"
    NUMBER = "double"
    BOOLEAN = "boolean"


@dataclass(frozen=True)
class Value:
    sql: str
    type: Type
    # What it is meant to hold, as in FieldInfo. Text may hold anything.
    kind: str = "text"
    # The text of a constant.
    literal: str | None = None
    codes: tuple[str, ...] = ()
    # The missing-data codes that it may hold in place of a value.
    missing_codes: tuple[str, ...] = ()
    # Whether it may carry floating-point error.
    is_computed: bool = False
    # The same value with 'today' and 'now' read as dates, where it may hold those words.
    dated: "Value | None" = None
    # A field's own: where it is read, and the order in which its dates are shown.
    reference: Reference | None = None
    date_order: str = "ymd"
    # A choice with numeric codes, as the browser reads it in branching logic.
    blank_is_zero: bool = False


def text_value(sql: str) -> Value:
    return Value(sql, Type.TEXT)


def number_value(sql: str) -> Value:
    return Value(sql, Type.NUMBER, "number", is_computed=True)


def truth_value(sql: str) -> Value:
    return Value(sql, Type.BOOLEAN, "number")


UNKNOWN = text_value("null::varchar")


def text_literal(text: str) -> Value:
    kind = "datetime" if fits(DATE_PATTERN, text) else "time" if fits(TIME_PATTERN, text) else "text"
    return Value(quote(text), Type.TEXT, kind, literal=text)


def number_literal(number: float) -> Value:
    if not math.isfinite(number):
        raise MistakeError("This number is too large.")
    number = number or 0.0
    return Value(double(number), Type.NUMBER, "number", literal=repr(number).removesuffix(".0"))


def fits(pattern: str, text: str) -> bool:
    return bool(re.fullmatch(pattern, text, re.ASCII))


def literal_number(value: Value) -> float | None:
    return float(value.literal) if value.literal and fits(NUMBER_PATTERN, value.literal) else None


def as_text(value: Value) -> str:
    if value.literal is not None:
        return quote(value.literal)
    if value.type is Type.BOOLEAN:
        return f"({value.sql}::int::varchar)"
    if value.type is Type.NUMBER:
        return bind(_spell_number, value.sql)
    return value.sql


def as_answer(value: Value, pattern: str = "") -> str:
    """The text, or NULL for a missing-data code. Codes that do not fit `pattern` are left for the caller to fail."""
    codes = [code for code in value.missing_codes if not pattern or fits(pattern, code)]
    if not codes:
        return as_text(value)
    return bind(lambda text: case((f"not list_contains({text_list(codes)}, {text})", text)), as_text(value))


def is_blank_text(text: str, value: Value) -> str:
    """Whether `text`, which is what `value` holds, is blank or a missing-data code that counts as blank."""
    words = [code for code in value.missing_codes if not fits(NUMBER_PATTERN, code)]
    return f"({text} in ({', '.join(map(quote, ['', *words]))}))" if words else f"({text} = '')"


def zero_if_blank(value: Value) -> Value:
    """The value as the browser's branching logic calculates with it."""
    if not value.blank_is_zero:
        return value
    return Value(f"regexp_replace({value.sql}, '^$', '0')", Type.TEXT, "number", missing_codes=value.missing_codes)


def as_number(value: Value) -> str:
    """A DOUBLE: NaN for blank and for a code such as UNK; NULL for unknown, other text and a code such as -99."""
    if value.literal == "":
        return BLANK_NUMBER
    if value.type is not Type.TEXT or value.literal is not None:
        return as_amount(value)
    _refuse_dates(value)
    return bind(
        lambda text: case((is_blank_text(text, value), BLANK_NUMBER), otherwise=read_number(text)),
        as_answer(value, NUMBER_PATTERN),
    )


def as_amount(value: Value) -> str:
    """As `as_number`, but shorter, as blank text is NULL."""
    _refuse_dates(value)
    if value.literal is not None:
        number = literal_number(value)
        if number is None:
            raise UndecidableError(f"'{value.literal}' is used as a number")
        return number_literal(number).sql
    if value.type is Type.TEXT:
        return read_number(as_answer(value, NUMBER_PATTERN))
    return value.sql if value.type is Type.NUMBER else f"({value.sql}::int::double)"


def as_truth(value: Value) -> str:
    """A BOOLEAN: false for blank and zero, true for other numbers, NULL for words."""
    if value.type is Type.BOOLEAN:
        return value.sql
    numeric_codes = tuple(code for code in value.missing_codes if fits(NUMBER_PATTERN, code))
    amount = as_number(replace(value, missing_codes=numeric_codes))
    return bind(lambda number: f"({number} <> 0 and not isnan({number}))", amount)


def read_number(text: str) -> str:
    return f"try_cast(regexp_extract({text}, '{NUMBER_PATTERN}') as double)"


def read_moment(text: str) -> str:
    return f"try_cast(regexp_extract({text}, '{DATE_PATTERN}') as timestamp)"


def read_time(text: str) -> str:
    return f"try_cast(regexp_extract({text}, '{TIME_PATTERN}') as time)"


def _spell_number(number: str) -> str:
    return case(
        (f"isnan({number})", "''"),
        (f"{number} = 0", "'0'"),
        (f"isfinite({number})", rf"regexp_replace({number}::varchar, '\.0$', '')"),
    )


def _refuse_dates(value: Value) -> None:
    if value.kind in (*DATE_KINDS, "time"):
        raise UndecidableError("a date or time is used as a number; use datediff(), and put dates in quotes")
