"""How figures and names are written on the page."""

from collections.abc import Callable
from datetime import date
from typing import Any

from studymart.counting import counted

CHECK_NAMES = {
    "hidden_value": "Value in a hidden field",
    "missing_key": "Row without a patient id",
    "rule": "The study's own rules",
    "visit_window": "Visit outside its window",
}
# The least completeness of each shade after the darkest.
SHADES = (50, 75, 90, 98)


def number(value: float) -> str:
    return f"{value:,}" if isinstance(value, int) else f"{value:g}"


def percent(value: float | None, digits: int = 0) -> str:
    """Only all is 100%, and only none is 0%."""
    if value is None:
        return "–"
    step = 10**-digits
    if 0 < value < step:
        return f"<{step:g}%"
    if value in (0, 100):
        return f"{value:.0f}%"
    return f"{min(value, 100 - step):.{digits}f}%"


def day(value: date) -> str:
    return f"{value.day} {value:%b} {value.year}"


def words(name: str) -> str:
    text = name.replace("_", " ")
    return text[:1].upper() + text[1:]


def check_name(check_id: str) -> str:
    kind, _, rule = check_id.partition(":")
    return f"Rule: {rule.replace('_', ' ')}" if rule else CHECK_NAMES.get(kind, words(kind))


def clip(value: object, longest: int = 80) -> str:
    text = "" if value is None else str(value)
    return text if len(text) <= longest else text[: longest - 1] + "…"


def shade(pct_complete: float) -> int:
    """By the figure that is shown, so that equal figures look alike."""
    return sum(min(round(pct_complete), 99) >= least for least in SHADES)


FILTERS: dict[str, Callable[..., Any]] = {
    each.__name__: each for each in (number, counted, percent, day, words, check_name, clip, shade)
}
