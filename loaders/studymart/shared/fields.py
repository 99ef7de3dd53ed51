"""A field of a data dictionary, and its choices."""

import re
from dataclasses import dataclass
from typing import NamedTuple

LISTED_CHOICE_TYPES = ("radio", "dropdown", "checkbox")


class Choice(NamedTuple):
    code: str
    label: str


FIXED_CHOICES = {
    "yesno": [Choice("1", "Yes"), Choice("0", "No")],
    "truefalse": [Choice("1", "True"), Choice("0", "False")],
}
FORM_STATUSES = [Choice("0", "Incomplete"), Choice("1", "Unverified"), Choice("2", "Complete")]


@dataclass(frozen=True)
class Field:
    """One dictionary row, as written. `row` is its row in a spreadsheet, where the header is row 1."""

    name: str
    form: str
    field_type: str = "text"
    label: str = ""
    section_header: str = ""
    choices_or_calculation: str = ""
    note: str = ""
    validation: str = ""
    minimum: str = ""
    maximum: str = ""
    identifier: str = ""
    branching_logic: str = ""
    required: str = ""
    alignment: str = ""
    question_number: str = ""
    matrix_group: str = ""
    matrix_ranking: str = ""
    annotation: str = ""
    row: int = 0

    @property
    def choices(self) -> list[Choice]:
        if self.field_type in LISTED_CHOICE_TYPES:
            return parse_choices(self.choices_or_calculation)
        return FIXED_CHOICES.get(self.field_type, [])

    @property
    def is_required(self) -> bool:
        return self.required.lower() in ("y", "yes")

    @property
    def is_identifier(self) -> bool:
        return self.identifier.lower() in ("y", "yes")


def parse_choices(text: str) -> list[Choice]:
    """Read `code, label | ...`. A piece without a comma is the rest of a label that holds a stray `|`."""
    pieces = [piece for piece in text.split("|" if "|" in text else "\n") if piece.strip()]
    has_codes = bool(pieces) and "," in pieces[0]
    choices: list[Choice] = []
    for piece in pieces:
        code, comma, label = piece.partition(",")
        if has_codes and choices and (not comma or " " in code.strip()):
            choices[-1] = Choice(choices[-1].code, f"{choices[-1].label}|{piece}")
        else:
            choices.append(Choice(code.strip(), label if comma else code))
    return [Choice(code, label.strip()) for code, label in choices]


def checkbox_column(field_name: str, code: str) -> str:
    """The export's name for one box of a checkbox field."""
    return f"{field_name}___{re.sub(r'[^a-z0-9_]', '_', code.lower())}"
