"""The items of a score: their points, ranges and direction. A mistake stops the run."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from studymart.config.derived import EVERY_ITEM, Derived
from studymart.config.file import ConfigFile, Place
from studymart.errors import did_you_mean
from studymart.fields import Field, checkbox_column
from studymart.logic.scope import field_kind

BOX = re.compile(r"(\w+)\((.+)\)")
METHODS = {"sum": "Sum", "mean": "Mean", "0-100": "Mean, on a scale of 0 to 100,"}
NO_ANSWER = re.compile(
    r"n/?a|not (applicable|known|asked|done|answered|assessed|tested)|does(n.?t| not) apply|do(n.?t| not) know"
    r"|unknown|refused|declined|no answer|missing|prefer not to \w+",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Item:
    """`name` is the variable's, which for a checkbox's box is not the `field`'s."""

    name: str
    field: str
    points: dict[str, float] | None
    minimum: float | None
    maximum: float | None
    is_reversed: bool


def score_items(entry: Derived, place: Place, fields: Mapping[str, Field], settings: ConfigFile) -> list[Item]:
    """`fields` has the derived variables too."""
    for key, names in (("reverse", entry.reverse), ("points", [name for name in entry.points if name != EVERY_ITEM])):
        for name in names:
            if name not in entry.items:
                mend = did_you_mean(name, entry.items) or " Add it to 'items', or remove it here."
                raise settings.error((*place, key), f"'{name}' is not an item of '{entry.name}'.{mend}")
    if entry.min_items is not None and not 1 <= entry.min_items <= len(entry.items):
        problem = f"'{entry.name}' has {len(entry.items)} items. Give a number from 1 to that."
        raise settings.error((*place, "min_items"), problem)
    items: dict[str, Item] = {}
    for index, written in enumerate(entry.items):
        try:
            item = _item(written, entry, fields, settings)
            if item.name in items:
                raise ValueError(f"'{written}' is listed twice. Remove one.")
        except ValueError as problem:
            raise settings.error((*place, "items", index), str(problem)) from None
        items[item.name] = item
    return list(items.values())


def score_definition(entry: Derived, items: list[Item]) -> str:
    parts = [f"{METHODS[entry.method]} of {', '.join(entry.items)}"]
    for name, points in entry.points.items():
        table = ", ".join(f"{code} = {number:g}" for code, number in points.items())
        parts.append(f"points{f' of {name}' if name else ''}: {table}")
    ranges = {
        item.name: f"{item.minimum:g} to {item.maximum:g}" for item in items if None not in (item.minimum, item.maximum)
    }
    if len(distinct := set(ranges.values())) == 1:
        parts.append(f"items range from {distinct.pop()}")
    elif ranges:
        parts.append(f"ranges: {', '.join(f'{name} {span}' for name, span in ranges.items())}")
    if entry.reverse:
        parts.append(f"reversed: {', '.join(entry.reverse)}")
    if entry.min_items in (None, len(items)):
        parts.append("blank unless every item is answered")
    else:
        parts.append(f"prorated, and blank with fewer than {entry.min_items} items answered")
    return "; ".join(parts)


def _item(written: str, entry: Derived, fields: Mapping[str, Field], settings: ConfigFile) -> Item:
    name, field, codes = _variable(written, fields)
    points = entry.points.get(written, entry.points.get(EVERY_ITEM))
    spellings = {text.lower() for choice in field.choices for text in choice}
    if points and name == field.name and codes and not spellings & {code.lower() for code in points}:
        raise ValueError(f"'points' has none of the codes of '{written}', which are {', '.join(codes[:20])}.")
    if not points and None in map(_number, codes):
        raise ValueError(f"'{written}' has codes that are not numbers. Give their 'points'.")
    if not points and name == field.name:
        _refuse_stray_code(written, entry, field)
    minimum, maximum = entry.min, entry.max
    if written in entry.reverse or entry.method == "0-100":
        limit = settings.config.limits.get(field.name)
        numbers = list(points.values()) if points else [float(code) for code in codes]
        lows = (minimum, min(numbers, default=None), _number(limit and limit.min), _number(field.minimum))
        highs = (maximum, max(numbers, default=None), _number(limit and limit.max), _number(field.maximum))
        slider = (0.0, 100.0) if field.field_type == "slider" else (None, None)
        minimum = next((each for each in (*lows, slider[0]) if each is not None), None)
        maximum = next((each for each in (*highs, slider[1]) if each is not None), None)
        if minimum is None or maximum is None:
            raise ValueError(f"nothing says how low and high '{written}' can be. Give the score a 'min' and a 'max'.")
    if minimum is not None and maximum is not None and minimum >= maximum:
        raise ValueError(f"the 'min' of '{written}' must be below its 'max'.")
    return Item(name, field.name, points, minimum, maximum, written in entry.reverse)


def _refuse_stray_code(written: str, entry: Derived, field: Field) -> None:
    """A choice such as "8, Not applicable" would count as 8 points, and shift every reversed answer."""
    choices = sorted((float(code), label.strip()) for code, label in field.choices)
    for key, stated, inwards in (("max", entry.max, choices[::-1]), ("min", entry.min, choices)):
        if stated is None and inwards and (NO_ANSWER.fullmatch(inwards[0][1]) or _stands_apart(inwards)):
            code, label = inwards[0]
            raise ValueError(
                f"'{written}' has the choice '{code:g}, {label}', which may be no answer but would count as {code:g} "
                f"points. Give the score a '{key}' or 'points': a code beyond them counts as unanswered."
            )


def _stands_apart(inwards: list[tuple[float, str]]) -> bool:
    """Whether a gap parts the first one to three codes from a longer run of consecutive ones."""
    steps = [abs(one - other) for (one, _), (other, _) in pairwise(inwards)]
    least_gap = 2 if inwards[0][0] < 0 else 3
    return any(
        steps[at] >= least_gap and set(steps[at + 1 : 2 * at + 2]) == {1} for at in range(min(3, len(steps) // 2))
    )


def _variable(written: str, fields: Mapping[str, Field]) -> tuple[str, Field, list[str]]:
    """The variable's name, its field and its codes."""
    box = BOX.fullmatch(written)
    name = box[1] if box else written
    if name not in fields:
        raise ValueError(f"the study has no field '{name}'.{did_you_mean(name, fields) or ' Correct the name.'}")
    field = fields[name]
    codes = [choice.code for choice in field.choices]
    if field_kind(field) == "checkbox":
        if not box or box[2] not in codes:
            raise ValueError(f"'{name}' is a checkbox. Name one of its boxes, as in {name}({next(iter(codes), 1)}).")
        return checkbox_column(name, box[2]), field, ["0", "1"]
    if box:
        raise ValueError(f"'{name}' is not a checkbox. Remove ({box[2]}).")
    if field_kind(field) in ("date", "datetime", "time"):
        raise ValueError(f"'{name}' is a date or a time, which cannot be an item. Use a formula with datediff().")
    return name, field, codes


def _number(text: object) -> float | None:
    try:
        number = float(str(text))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
