"""Limits from the REDCap dictionary and from study.yml."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Literal

from studymart.config.file import ConfigFile
from studymart.dictionary.limits import LIMITED_KINDS, Limit, field_limit, read_limit
from studymart.fields import Field
from studymart.logic.errors import LogicError
from studymart.logic.scope import field_kind
from studymart.rules.expressions import Expressions
from studymart.rules.field_logic import compile_or_notice
from studymart.sources.landing import Landing
from studymart.sources.redcap.doubtful_limits import doubtful_sides

Side = Literal["minimum", "maximum"]
SIDES: dict[Side, str] = {"minimum": "min", "maximum": "max"}


def land_dictionary_limits(
    fields: Iterable[Field], settings: ConfigFile, expressions: Expressions, landing: Landing, *, knows_sliders: bool
) -> None:
    for field in fields:
        own = settings.config.limits.get(field.name)
        if field.field_type == "slider" and knows_sliders:
            field = replace(field, minimum=field.minimum or "0", maximum=field.maximum or "100")
        sides: dict[str, str] = {}
        for side, key in SIDES.items():
            text = getattr(field, side)
            if not text or getattr(own, key, None) is not None:
                continue
            limit = _read(field, side, expressions.scope.as_of)
            if side in doubtful_sides(field) and field_kind(field) == "number":
                # stg_limits gives it the meaning that the field's values point to.
                sides[side] = text
            elif limit is None:
                landing.notice("limit_not_read", field.name, f"Its {side} '{text}' cannot be read, and is not checked.")
            elif limit.logic is None:
                sides[side] = limit.text or text
            elif compiled := compile_or_notice(limit.logic, side, field.name, expressions, landing):
                if compiled.uses_clock and side == "minimum":
                    message = f"Its minimum '{text}' held on the day of entry, which an export does not give."
                    landing.notice("limit_not_read", field.name, message)
                else:
                    expressions.use(limit.logic, side, field.name, field.form)
                    sides[side] = text
        if sides:
            landing.add("limits", field=field.name, origin="dictionary", **sides)


def land_study_limits(
    settings: ConfigFile, fields: Mapping[str, Field], expressions: Expressions, landing: Landing
) -> None:
    for name, given in settings.config.limits.items():
        sides: dict[str, str] = {}
        field = fields[name]
        if field_kind(field) not in LIMITED_KINDS and field.validation != "time_mm_ss":
            # A column that the dictionary calls text or binary may still hold numbers.
            field = Field(name, field.form, validation="number")
        field = replace(field, minimum=given.min or "", maximum=given.max or "")
        for side, key in SIDES.items():
            text = getattr(given, key)
            if text is None or text.lower() in ("", "none"):
                # An empty limit lifts the dictionary's or the instrument's.
                sides |= {} if text is None else {side: ""}
                continue
            limit = _read(field, side, expressions.scope.as_of)
            if limit is None:
                problem = (
                    f"'{text}' is not a limit for this field. Write a number like 12.5, or a date like 2024-01-31."
                )
                raise settings.error(("limits", name, key), problem)
            if limit.logic is not None:
                try:
                    expressions.compile(limit.logic, side)
                except LogicError as error:
                    raise settings.error(("limits", name, key), error.reason) from None
                expressions.use(limit.logic, side, name, field.form)
            sides[side] = limit.text or text
        if _is_reversed(sides.get("minimum", ""), sides.get("maximum", "")):
            raise settings.error(("limits", name), "min is above max. Swap them.")
        landing.add("limits", field=name, origin="study.yml", **sides)


def _read(field: Field, side: Side, as_of: date) -> Limit | None:
    if field.validation == "time_mm_ss":
        # A spreadsheet takes 5:30 for half past five, and saves it as 5:30:00.
        text = re.sub(r"^(\d+:\d\d):00$", r"\1", getattr(field, side))
        return read_limit(f"00:{text.zfill(5)}", "time", as_of=as_of) if text else None
    return field_limit(field, side, as_of=as_of)


def _is_reversed(minimum: str, maximum: str) -> bool:
    try:
        return float(minimum) > float(maximum)
    except ValueError:
        return minimum[:1].isdigit() and maximum[:1].isdigit() and minimum > maximum
