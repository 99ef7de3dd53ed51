"""Expand a dictionary's fields."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from studymart.dictionary.expand.directives import Group, Row, read_items, rows_in
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.layout import Placed, lay_out, size
from studymart.dictionary.expand.names import unused, without_number
from studymart.dictionary.expand.prompts import Mode
from studymart.dictionary.expand.validity import check_names, check_references, with_matrix_names
from studymart.errors import InputError
from studymart.fields import Field

MAX_FIELDS = 100_000


class GroupMember(NamedTuple):
    """A field that holds one repetition's data. `repetitions` and `groups` run from the outermost group inwards."""

    field: str
    form: str
    group: str
    column: str
    repetitions: tuple[int, ...]
    groups: tuple[str, ...]


@dataclass(frozen=True)
class Expansion:
    """A generated field keeps the `row` it was made from. `prompts` names the count questions and "another?" boxes."""

    fields: list[Field]
    members: list[GroupMember]
    prompts: frozenset[str]


def expand_fields(fields: Sequence[Field], mode: Mode, source_name: str) -> Expansion:
    try:
        items = read_items(fields)
        _check_size(items, mode)
        placed = list(lay_out(items, mode))
        check_names(placed)
        check_references(placed, list(rows_in(items)))
        expanded = with_matrix_names(placed)
    except RowError as error:
        raise InputError(f"{source_name}, {error}") from None
    return Expansion(
        expanded, list(_members(placed)), frozenset(item.field.name for item in placed if not item.template)
    )


def _check_size(items: Sequence[Row | Group], mode: Mode) -> None:
    total = sum(size(item, mode) for item in items)
    if total > MAX_FIELDS:
        largest = max(items, key=lambda item: size(item, mode))
        raise RowError(
            largest.source,
            f"the dictionary would have {total:,} fields, past the limit of {MAX_FIELDS:,}; {size(largest, mode):,} "
            "come from here. Lower the counts, or use a repeating instrument.",
        )


def _members(placed: Sequence[Placed]) -> Iterator[GroupMember]:
    names: dict[Group, str] = {}
    taken_in_form: dict[str, set[str]] = {}
    for field, repetition, template, _ in placed:
        if template is None or not repetition.groups:
            continue
        if (group := repetition.groups[-1]) not in names:
            taken = taken_in_form.setdefault(field.form, set())
            names[group] = unused(group.stem, taken)
            taken.add(names[group])
        if field.field_type != "descriptive":
            groups = tuple(names[enclosing] for enclosing in repetition.groups)
            column = without_number(template.name)
            yield GroupMember(field.name, field.form, groups[-1], column, repetition.numbers, groups)
