"""What logic may refer to."""

import dataclasses
import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from studymart.fields import FORM_STATUSES, Choice, Field


@dataclass(frozen=True)
class FieldInfo:
    """`kind` is text, number, date, datetime, time, choice or checkbox. Codes are spelt as in the dictionary."""

    kind: str
    codes: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = dataclasses.field(default=(), compare=False)
    validation: str = dataclasses.field(default="", compare=False)


@dataclass(frozen=True)
class Reference:
    """One input that an expression reads: a field, or a smart variable (whose name holds a hyphen).

    `event` is a unique event name, or previous-, next-, first- or last-event-name; None is this event.
    `instance` is digits, or previous-, next-, first- or last-instance; None is this instance.
    """

    field: str
    code: str | None = None
    event: str | None = None
    instance: str | None = None


@dataclass(frozen=True)
class Scope:
    """`events` is None when they are not known; any name is then accepted. `as_of` is what 'today' means."""

    fields: Mapping[str, FieldInfo]
    events: frozenset[str] | None
    missing_codes: tuple[str, ...]
    as_of: datetime.date


def redcap_fields(fields: Sequence[Field]) -> dict[str, FieldInfo]:
    """Every field of a dictionary, and each form's status field."""
    status = FieldInfo("choice", tuple(choice.code for choice in FORM_STATUSES), tuple(FORM_STATUSES))
    statuses = {f"{field.form}_complete": status for field in fields}
    return statuses | {field.name: _field_info(field) for field in fields}


def _field_info(field: Field) -> FieldInfo:
    choices = tuple(field.choices)
    codes = tuple(dict.fromkeys(choice.code for choice in choices))
    return FieldInfo(field_kind(field), codes, choices, field.validation.lower())


def field_kind(field: Field) -> str:
    if field.field_type == "checkbox":
        return "checkbox"
    if field.field_type in ("radio", "dropdown", "yesno", "truefalse"):
        return "choice"
    if field.field_type in ("calc", "slider"):
        return "number"
    validation = field.validation.lower() if field.field_type == "text" else ""
    if validation in ("integer", "int", "float") or validation.startswith("number"):
        return "number"
    if validation.startswith("datetime"):
        return "datetime"
    if validation in ("date", "date_ymd", "date_mdy", "date_dmy"):
        return "date"
    # time_mm_ss is left as text, or its minutes would be read as hours.
    return "time" if validation in ("time", "time_hh_mm_ss") else "text"
