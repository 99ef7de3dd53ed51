"""Minimums and maximums that cannot be read, or that no value could meet."""

import datetime
from collections.abc import Iterator

from studymart.dictionary.findings import Finding, error, warning
from studymart.dictionary.limits import LIMITED_KINDS, field_limit
from studymart.fields import Field
from studymart.logic.compiler import compile_value
from studymart.logic.errors import LogicError
from studymart.logic.scope import Scope, field_kind
from studymart.sources.redcap.doubtful_limits import doubtful_sides

FORMATS = {
    "number": "a number such as 1000 or 2.5",
    "date": "a date as YYYY-MM-DD",
    "datetime": "a date and time as YYYY-MM-DD HH:MM",
    "time": "a time as HH:MM",
}


def check_limits(field: Field, scope: Scope) -> Iterator[Finding]:
    kind = field_kind(field)
    if kind not in LIMITED_KINDS:
        # A site's own validation may take limits, in a form that only the site knows.
        if (field.minimum or field.maximum) and not field.validation:
            yield warning(field, "The limits do nothing without a number, date or time validation. Add one.")
        return
    low = field_limit(field, "minimum", as_of=scope.as_of)
    high = field_limit(field, "maximum", as_of=scope.as_of)
    for side, written, limit in (("minimum", field.minimum, low), ("maximum", field.maximum, high)):
        if limit is None:
            if written:
                yield error(field, f"The {side} '{written}' is unreadable or ambiguous. Write {FORMATS[kind]}.")
        elif limit.logic:
            try:
                compile_value(limit.logic, scope, lambda _: "null")
            except LogicError as fault:
                yield error(field, f"The {side} {written} cannot be used. {fault.reason}")
        elif side in doubtful_sides(field) and (field.validation == "integer" or written.endswith("00")):
            yield warning(field, f"The {side} '{written}' may have decimals or thousands. Write {FORMATS[kind]}.")
        elif limit.text != (written.replace(",", ".") if kind == "number" else written):
            yield warning(field, f"The {side} '{written}' is read as {limit.text}. Write {FORMATS[kind]}.")
    if low and high and low.text and high.text and _is_reversed(kind, low.text, high.text):
        yield error(field, f"The minimum {field.minimum} is above the maximum {field.maximum}. Swap or correct them.")


def _is_reversed(kind: str, low: str, high: str) -> bool:
    if kind == "number":
        return float(low) > float(high)
    if kind == "time":
        return datetime.time.fromisoformat(low) > datetime.time.fromisoformat(high)
    return datetime.datetime.fromisoformat(low) > datetime.datetime.fromisoformat(high)
