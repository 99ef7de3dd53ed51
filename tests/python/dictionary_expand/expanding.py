"""What the tests of expansion share."""

from dataclasses import replace

from studymart.dictionary.expand import Expansion, Mode, expand_fields
from studymart.fields import Field


def row(name: str, field_type: str = "text", label: str = "Label", choices: str = "", **cells: str) -> Field:
    form, logic = cells.pop("form", "visit"), cells.pop("logic", "")
    return Field(name, form, field_type, label, choices_or_calculation=choices, branching_logic=logic, **cells, row=0)


END = row(" endrepeat", "", "", form="")


def expansion(*rows: Field, mode: Mode = "count") -> Expansion:
    """The record id is row 2, so the first of `rows` is row 3."""
    fields = [replace(field, row=number) for number, field in enumerate([row("record_id"), *rows], start=2)]
    return expand_fields(fields, mode, "in.csv")


def expanded(*rows: Field, mode: Mode = "count") -> dict[str, Field]:
    return {field.name: replace(field, row=0) for field in expansion(*rows, mode=mode).fields[1:]}


def column(fields: dict[str, Field], attribute: str) -> list[tuple[str, str]]:
    return [(name, getattr(field, attribute)) for name, field in fields.items()]
