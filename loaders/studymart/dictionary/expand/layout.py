"""Write the tree of groups out as one field after another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from studymart.dictionary.expand.conditions import both, is_chosen, joined
from studymart.dictionary.expand.directives import Group, Row
from studymart.dictionary.expand.prompts import Mode, another_box, count_question, has_been_started, shared_logic
from studymart.dictionary.expand.references import piping_spans
from studymart.dictionary.expand.repetition import Repetition
from studymart.dictionary.expand.wording import states_own_number
from studymart.fields import Field


class Placed(NamedTuple):
    """`template` is the field before numbering; a count question or an "another?" box has none."""

    field: Field
    repetition: Repetition
    template: Field | None
    is_generated: bool = True


def size(item: Row | Group, mode: Mode) -> int:
    if isinstance(item, Row):
        return len(item.fields)
    prompts = {"count": 1, "auto": 0, "prompt": item.count - 1}[mode]
    return prompts + item.count * sum(size(inner, mode) for inner in item.items)


def lay_out(items: Sequence[Row | Group], mode: Mode) -> Iterator[Placed]:
    top = Repetition()
    for item in items:
        if isinstance(item, Group):
            yield from _group(item, top, "", mode)
        else:
            yield from (Placed(field, top, field, is_generated=field is not item.source) for field in item.fields)


def _group(group: Group, outer: Repetition, outer_gate: str, mode: Mode) -> Iterator[Placed]:
    """A gate is the logic that shows a repetition."""
    shared = outer.logic(shared_logic(group), group.source)
    heading = _heading(group, outer)
    if mode == "count":
        question = count_question(group, outer, joined(outer_gate, shared), heading)
        yield Placed(question, outer, None)
    gate = outer_gate
    for number in range(1, group.count + 1):
        repetition = outer.enter(group, number)
        if mode == "count":
            gate = f"[{question.name}] >= {number}"
        placed = _repetition(repetition, gate, mode)
        if heading and (mode == "count" or number > 1):
            first = next(placed)
            yield first._replace(field=replace(first.field, section_header=""))
        yield from placed
        if number == group.count:
            break
        if mode == "prompt":
            box = another_box(repetition, joined(gate, shared))
            yield Placed(box, repetition, None)
            gate = both(outer_gate, is_chosen(box, "1"))
        elif mode == "auto":
            gate = both(outer_gate, has_been_started(repetition))


def _repetition(repetition: Repetition, gate: str, mode: Mode) -> Iterator[Placed]:
    for item in repetition.groups[-1].items:
        if isinstance(item, Group):
            yield from _group(item, repetition, gate, mode)
            continue
        for template in item.fields:
            field = repetition.numbered(template)
            yield Placed(replace(field, branching_logic=joined(gate, field.branching_logic)), repetition, template)


def _heading(group: Group, outer: Repetition) -> str:
    """The first row's section header, unless it belongs to each repetition or to a matrix."""
    text, first = group.source.section_header, outer.enter(group, 1)
    is_piped = any(name in first.names.maps[0] for _, _, name in piping_spans(text))
    if is_piped or group.source.matrix_group or states_own_number(text, len(first.numbers)):
        return ""
    return first.prose(text, group.source)
