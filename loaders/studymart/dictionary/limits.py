"""Reads a field's minimum and maximum, also after Excel has rewritten them. What is ambiguous is not read."""

import datetime
import math
import re
from dataclasses import dataclass
from typing import Literal

from studymart.fields import Field
from studymart.logic.errors import LogicError
from studymart.logic.parser import parse
from studymart.logic.scope import field_kind
from studymart.logic.syntax import Variable

LIMITED_KINDS = ("number", "date", "datetime", "time")
NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")
# Thousands that cannot be decimals: set apart by a space or an apostrophe, or by one mark twice.
THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2}(([\s'\u2019][0-9]{3})+|(,[0-9]{3}){2,}|(\.[0-9]{3}){2,})")
TIME = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?\s*([ap]m)?", re.IGNORECASE)
YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})")
YEAR_LAST = re.compile(r"([0-9]{1,2}|[a-z]{3,9})[-/. ]+([0-9]{1,2}|[a-z]{3,9})[-/., ]+([0-9]{2}|[0-9]{4})")
BEFORE_TIME = re.compile(r"(?<=[0-9])(?:t|,? +)(?=[0-9]{1,2}:)")
MONTHS = re.findall(r"\w+", "january february march april may june july august september october november december")
BIRTH_WORDS = re.compile(r"birth|(?<![a-z])(dob|born)(?![a-z])", re.IGNORECASE)
LONGEST_LIFE = 130
YEARS_AHEAD = 20


@dataclass(frozen=True)
class Limit:
    """A fixed limit has `text`: a number with a dot, or ISO. A dynamic one has the `logic` that gives it."""

    text: str | None
    logic: str | None = None


def field_limit(field: Field, side: Literal["minimum", "maximum"], *, as_of: datetime.date) -> Limit | None:
    """`read_limit`, told all that the field's own row says."""
    return read_limit(
        field.minimum if side == "minimum" else field.maximum,
        field_kind(field),
        as_of=as_of,
        is_birth_date=bool(BIRTH_WORDS.search(f"{field.name} {field.label}")),
        is_minimum=side == "minimum",
        has_decimal_comma="comma_decimal" in field.validation,
    )


def read_limit(
    text: str,
    kind: str,
    *,
    as_of: datetime.date,
    is_birth_date: bool = False,
    is_minimum: bool = False,
    has_decimal_comma: bool = False,
) -> Limit | None:
    """None when the limit is blank, unreadable or ambiguous."""
    text = text.strip()
    if kind not in LIMITED_KINDS:
        return None
    if text.startswith("["):
        return Limit(None, text) if _is_reference(text) else None
    if text.lower() in ("today", "now") and kind != "number":
        # An export does not say at what time of day a value was typed, so 'now' puts no limit on a time.
        return Limit(None, {"date": "'today'", "datetime": f"'{text.lower()}'", "time": "''"}[kind])
    if kind == "number":
        fixed = _number(text, has_decimal_comma)
    elif kind == "time":
        fixed = _time(text)
    else:
        day_text, _, time_text = BEFORE_TIME.sub("|", text.lower()).partition("|")
        day = _date(day_text, as_of, is_birth_date, is_minimum)
        time = _time(time_text.strip())
        fixed = None if not day or (time_text and not time) else f"{day} {time}" if time and kind != "date" else day
    return Limit(fixed) if fixed else None


def _is_reference(text: str) -> bool:
    try:
        return isinstance(parse(text), Variable)
    except LogicError:
        return False


def _number(text: str, has_decimal_comma: bool) -> str | None:
    if THOUSANDS.fullmatch(text):
        return re.sub(r"[^-0-9]", "", text)
    if not NUMBER.fullmatch(text) or (MAYBE_THOUSANDS.fullmatch(text) and not has_decimal_comma):
        return None
    number = text.replace(",", ".")
    return number if math.isfinite(float(number)) else None


def _time(text: str) -> str | None:
    found = TIME.fullmatch(text)
    if not found:
        return None
    hour, minute, second, half = int(found[1]), found[2], found[3], found[4]
    if half and not 1 <= hour <= 12:
        return None
    if half:
        hour = hour % 12 + (12 if half.lower() == "pm" else 0)
    if hour > 23 or int(minute) > 59 or int(second or 0) > 59:
        return None
    return f"{hour:02}:{minute}" + (f":{second}" if second else "")


def _date(text: str, as_of: datetime.date, is_birth_date: bool, is_minimum: bool) -> str | None:
    if found := YEAR_FIRST.fullmatch(text):
        return _on_calendar(*map(int, found.groups()))
    found = YEAR_LAST.fullmatch(text)
    if not found:
        return None
    year = int(found[3])
    if len(found[3]) == 2:
        latest = as_of.year + (0 if is_birth_date else YEARS_AHEAD)
        year = latest - (latest - year) % 100
        # As the earliest birth date, 1/1/00 is as likely 1900 as 2000, and the wrong one would query every adult.
        if is_birth_date and is_minimum and year - 100 >= as_of.year - LONGEST_LIFE:
            return None
    day, word = sorted(found.group(1, 2))
    if word.isalpha():
        months = [number for number, name in enumerate(MONTHS, start=1) if name.startswith(word)]
        return _on_calendar(year, months[0], int(day)) if months and day.isdecimal() else None
    first, second = int(found[1]), int(found[2])
    readings = {_on_calendar(year, first, second), _on_calendar(year, second, first)} - {None}
    return readings.pop() if len(readings) == 1 else None


def _on_calendar(year: int, month: int, day: int) -> str | None:
    try:
        return datetime.date(year, month, day).isoformat()
    except ValueError:
        return None
