"""Keep the expanded dictionary one that REDCap accepts."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from studymart.dictionary.expand.directives import Row
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.layout import Placed
from studymart.dictionary.expand.names import MAX_NAME_LENGTH, unused, without_number
from studymart.dictionary.expand.references import annotation_spans, logic_spans
from studymart.fields import Field
from studymart.logic.errors import LogicError

MAX_MATRIX_NAME_LENGTH = 60
VALID_NAME = re.compile(r"[a-z][a-z0-9_]*")


def check_names(placed: Sequence[Placed]) -> None:
    owners = {f"{item.field.form}_complete": f"the status of form '{item.field.form}'" for item in placed}
    owners |= {item.field.name: f"row {item.field.row}" for item in placed if not item.is_generated}
    for field in (item.field for item in placed if item.is_generated):
        if len(field.name) > MAX_NAME_LENGTH:
            problem = f"is longer than REDCap's {MAX_NAME_LENGTH} characters. Shorten the field's or the group's name."
        elif not VALID_NAME.fullmatch(field.name):
            problem = "is not a REDCap name. Start with a letter, and use lower-case letters, digits, _ and ${d}."
        elif field.name in owners:
            problem = f"clashes with {owners[field.name]}. Rename one of the fields, or the group."
        else:
            owners[field.name] = f"a name made from row {field.row}"
            continue
        raise RowError(field, f"the generated name '{field.name}' {problem}")


def check_references(placed: Sequence[Placed], rows: Sequence[Row]) -> None:
    """Refuse logic that uses a name which expansion took away, such as a repeated field's from outside its group."""
    example_of: dict[str, str] = {}
    first_name_of_row = {item.field.row: item.field.name for item in reversed(placed) if item.template}
    for item in placed:
        if item.template:
            example_of.setdefault(without_number(item.template.name), item.field.name)
    for row in rows:
        for name in row.source.name.split()[:1]:
            example_of.setdefault(without_number(name), first_name_of_row[row.source.row])
    gone = example_of.keys() - {item.field.name for item in placed}
    for item in placed:
        for name in _used_among(item.field, gone):
            raise RowError(
                item.field,
                f"[{name}] stands for several fields, and it is not clear which is meant here. "
                f"Name one, such as [{example_of[name]}].",
            )


def _used_among(field: Field, names: set[str]) -> list[str]:
    calculation = field.choices_or_calculation if field.field_type == "calc" else ""
    texts = ((field.branching_logic, logic_spans), (calculation, logic_spans), (field.annotation, annotation_spans))
    used = []
    for text, find in texts:
        # Parsing is slow beside this look at the words, which rules out nearly every text.
        if not names.isdisjoint(re.findall(r"\w+", text)):
            try:
                used += [name for _, _, name in find(text) if name in names]
            except LogicError:
                continue  # outside a group, broken logic is for `dictionary check` to report
    return used


def with_matrix_names(placed: Sequence[Placed]) -> list[Field]:
    """A matrix is one unbroken run of fields, so each repetition, and each part of a parted one, gets its own name."""
    taken = {item.field.matrix_group for item in placed if not item.repetition.groups}
    seen: set[str] = set()
    fields: list[Field] = []
    follows_generated = False
    for (name, numbers), members in groupby(placed, lambda item: (item.field.matrix_group, item.repetition.numbers)):
        run = list(members)
        new_name = name
        if name and (numbers or (name in seen and follows_generated)):
            new_name = unused("_".join([name, *map(str, numbers)]), taken)
            taken.add(new_name)
            if len(new_name) > MAX_MATRIX_NAME_LENGTH:
                raise RowError(
                    run[0].field,
                    f"the matrix name '{new_name}' is longer than REDCap's {MAX_MATRIX_NAME_LENGTH} characters. "
                    "Shorten it.",
                )
        seen.add(new_name)
        follows_generated = run[-1].is_generated
        fields += [item.field if new_name == name else replace(item.field, matrix_group=new_name) for item in run]
    return fields
