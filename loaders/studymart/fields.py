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
    def whole_labels(self) -> dict[str, str]:
        """By code, what a label would be if the pieces without a code that follow it are its rest."""
        strays = stray_pieces(self.choices_or_calculation) if self.field_type in LISTED_CHOICE_TYPES else {}
        return {code: " | ".join([label, *strays[code]]) for code, label in self.choices if code in strays}

    @property
    def stray_codes(self) -> list[str]:
        """The choices that may be no more than the rest of a label."""
        strays = stray_pieces(self.choices_or_calculation) if self.field_type in LISTED_CHOICE_TYPES else {}
        return [piece.partition(",")[0].strip() for pieces in strays.values() for piece in pieces]

    @property
    def is_required(self) -> bool:
        return self.required.lower() in ("y", "yes")

    @property
    def is_identifier(self) -> bool:
        return self.identifier.lower() in ("y", "yes")


def parse_choices(text: str) -> list[Choice]:
    """Read `code, label | ...` as REDCap does: a piece without a comma is its own code and label."""
    parts = (piece.partition(",") for piece in _pieces(text))
    return [Choice(code.strip(), (label if comma else code).strip()) for code, comma, label in parts]


def stray_pieces(text: str) -> dict[str, list[str]]:
    """By code, the pieces after a coded choice that have no such code. They may be the rest of a label with a `|`."""
    strays: dict[str, list[str]] = {}
    last_code = None
    for piece in _pieces(text):
        code, comma, _ = piece.partition(",")
        if comma and " " not in code.strip():
            last_code = code.strip()
        elif last_code is not None:
            strays.setdefault(last_code, []).append(piece.strip())
    return strays


def _pieces(text: str) -> list[str]:
    return [piece for piece in re.split(r"\|" if "|" in text else r"\n|\\n(?=[^,]*,)", text) if piece.strip()]


def checkbox_column(field_name: str, code: str) -> str:
    """The export's name for one box of a checkbox field."""
    return f"{field_name}___{re.sub(r'[^a-z0-9_]', '_', code.lower())}"
