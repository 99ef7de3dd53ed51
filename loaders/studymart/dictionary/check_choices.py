"""Lists of choices, and the tags that name their codes."""

import re
from collections.abc import Iterator

from studymart.dictionary.findings import Finding, error, warning
from studymart.fields import LISTED_CHOICE_TYPES, Field, checkbox_column
from studymart.logic.tags import exclusive_codes

VALID_CODE = re.compile(r"[A-Za-z0-9._-]+")
FORMAT = "Write the choices as 1, First | 2, Second."


def check_choices(field: Field) -> Iterator[Finding]:
    if field.field_type not in LISTED_CHOICE_TYPES:
        return
    if not field.choices:
        yield error(field, f"The {field.field_type} field has no choices. {FORMAT}")
        return
    text = field.choices_or_calculation
    pieces = [piece.strip() for piece in text.split("|" if "|" in text else "\n") if piece.strip()]
    malformed = [piece for piece in pieces if "," not in piece or not VALID_CODE.fullmatch(piece.split(",")[0].strip())]
    if malformed:
        yield error(field, f"The choice '{malformed[0][:60]}' does not start with a code and a comma. {FORMAT}")
        return
    yield from _check_codes(field)


def _has_labelled_ends(field: Field) -> bool:
    """A scale often names only its ends. Boxes are no scale."""
    return field.field_type != "checkbox" and bool(field.choices[0].label and field.choices[-1].label)


def _check_codes(field: Field) -> Iterator[Finding]:
    codes_by_column: dict[str, str] = {}
    is_scale = _has_labelled_ends(field)
    for code, label in field.choices:
        column = checkbox_column(field.name, code) if field.field_type == "checkbox" else code
        earlier = codes_by_column.get(column)
        if earlier == code:
            yield error(field, f"The choice code '{code}' is repeated. Give each choice its own.")
        elif earlier:
            yield error(field, f"The codes '{earlier}' and '{code}' are both exported as {column}. Change one.")
        codes_by_column.setdefault(column, code)
        if not label and not is_scale:
            yield warning(field, f"The choice '{code}' has no label. Add one after the comma.")
    codes = [choice.code for choice in field.choices]
    for code in exclusive_codes(field):
        if code not in codes:
            yield error(field, f"@NONEOFTHEABOVE names the code '{code}', which is not a choice. Correct the tag.")
