"""The action tags in a field's annotation."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from studymart.fields import Field
from studymart.logic.values import PRECISION_LENGTHS

# The look-behind leaves out e-mail addresses in an annotation's free text.
TAG = re.compile(r"(?<![A-Za-z0-9])@(?P<name>[A-Za-z][\w-]*)")
SETTING = re.compile(r"""\s*=\s*(?:'([^']*)'|"([^"]*)"|[‘“]([^’”]*)[’”]|([^\s@,()]+(?:,[^\s@,()'"]+)*))""")
OPENING = re.compile(r"\s*\(")
BRACKET_OR_SKIPPED = re.compile(r"""'[^']*'|"[^"]*"|(?:#|//)[^\r\n]*|[()]""")
HIDING_TAGS = ("HIDDEN", "HIDDEN-FORM", "HIDDEN-SURVEY", "HIDDEN-APP")
CALCULATING_TAGS = ("CALCTEXT", "CALCDATE")


class Tag(NamedTuple):
    """`argument` is what follows `=`, or stands in brackets. A conditional tag is inside an @IF."""

    name: str
    argument: str
    is_conditional: bool
    is_closed: bool = True


def read_tags(annotation: str) -> Iterator[Tag]:
    place = condition_end = 0
    while found := TAG.search(annotation, place):
        name, place = found["name"].upper(), found.end()
        is_conditional = found.start() < condition_end
        opening = OPENING.match(annotation, place)
        if opening and name in CALCULATING_TAGS:
            place = _closing_bracket(annotation, opening.end())
            yield Tag(name, annotation[opening.end() : place], is_conditional, place < len(annotation))
        elif opening and name == "IF":
            if not is_conditional:
                condition_end = _closing_bracket(annotation, opening.end())
        elif setting := SETTING.match(annotation, place):
            place = setting.end()
            yield Tag(name, "".join(setting.groups("")).strip(), is_conditional)
        else:
            yield Tag(name, "", is_conditional)


def calculation(field: Field) -> str | None:
    """The logic that fills the field, if it is calculated."""
    return next(iter(calculations(field)), None)


def calculations(field: Field) -> list[str]:
    """A tag inside @IF still calculates, so a field may have one formula for each branch."""
    if field.field_type == "calc":
        return [field.choices_or_calculation] if field.choices_or_calculation else []
    found = [tag for tag in read_tags(field.annotation) if tag.name in CALCULATING_TAGS and field.field_type == "text"]
    return list(dict.fromkeys(_formula(tag, field) for tag in found[:1] + [tag for tag in found if tag.is_conditional]))


def stored_length(field: Field) -> int | None:
    """The characters that the server keeps of a result in a date field."""
    return PRECISION_LENGTHS.get(_precision(field)) if field.field_type == "text" else None


def is_hidden(field: Field) -> bool:
    """Whether staff or patients may never see the field."""
    return any(tag.name in HIDING_TAGS for tag in read_tags(field.annotation))


def exclusive_codes(field: Field) -> tuple[str, ...]:
    """The checkbox codes that exclude every other tick."""
    codes = (code.strip() for setting in _settings(field, "NONEOFTHEABOVE") for code in setting.split(","))
    return tuple(dict.fromkeys(code for code in codes if code))


def max_checked(field: Field) -> int | None:
    limits = (int(setting) for setting in _settings(field, "MAXCHECKED") if re.fullmatch(r"[0-9]{1,9}", setting))
    return next(limits, None) or None


def takes_missing_codes(field: Field) -> bool:
    """A conditional @NOMISSING lets the codes in for some records, so it does not count."""
    return not _settings(field, "NOMISSING")


def _settings(field: Field, name: str) -> list[str]:
    return [tag.argument for tag in read_tags(field.annotation) if tag.name == name and not tag.is_conditional]


def _formula(tag: Tag, field: Field) -> str:
    if not tag.is_closed:
        # The bracket is left open, so that the parser reports it.
        return f"({tag.argument}"
    if tag.name == "CALCTEXT":
        return tag.argument
    precision = _precision(field)
    return f"calcdate({tag.argument}, '{precision}')" if precision else f"calcdate({tag.argument})"


def _precision(field: Field) -> str:
    found = re.match(r"datetime_seconds|datetime|date", field.validation)
    return found[0] if found else ""


def _closing_bracket(text: str, start: int) -> int:
    """The place of the `)` for the `(` just before `start`, or the end of the text."""
    depth = 1
    for found in BRACKET_OR_SKIPPED.finditer(text, start):
        depth += {"(": 1, ")": -1}.get(found[0], 0)
        if depth == 0:
            return found.start()
    return len(text)
