"""What makes a repetition appear: a count question, the one before being filled, or an "another?" box."""

from typing import Literal

from studymart.dictionary.expand.conditions import is_filled
from studymart.dictionary.expand.directives import Group, rows_in
from studymart.dictionary.expand.errors import RowError
from studymart.dictionary.expand.names import without_number
from studymart.dictionary.expand.references import logic_spans
from studymart.dictionary.expand.repetition import Repetition, count_name
from studymart.dictionary.expand.wording import in_sentence, plural
from studymart.fields import Field
from studymart.logic.errors import LogicError
from studymart.logic.tags import calculation, is_hidden

Mode = Literal["count", "auto", "prompt"]


def count_question(group: Group, outer: Repetition, logic: str, section_header: str) -> Field:
    return Field(
        outer.prefix + count_name(group),
        group.source.form,
        label=f"How many {plural(group.title)} would you like to enter?",
        section_header=section_header,
        validation="number",
        minimum="0",
        maximum=str(group.count),
        branching_logic=logic,
        row=group.source.row,
    )


def another_box(repetition: Repetition, logic: str) -> Field:
    group = repetition.groups[-1]
    return Field(
        f"{repetition.prefix}another",
        group.source.form,
        "checkbox",
        f"Would you like to enter another {in_sentence(group.title)}?",
        choices_or_calculation="1, Yes",
        branching_logic=logic,
        row=group.source.row,
    )


def has_been_started(repetition: Repetition) -> str:
    """Logic that holds once the repetition's first field is filled in; a calculated one counts if there is no other."""
    group = repetition.groups[-1]
    with_data = [field for field in group.own_fields if field.field_type != "descriptive"]
    if not with_data:
        raise RowError(
            group.source,
            f"the group '{group.title}' has no field to fill in, so nothing would show its next repetition. "
            "Add a field, or use another mode.",
        )
    first = next((field for field in with_data if not calculation(field) and not is_hidden(field)), with_data[0])
    return is_filled(repetition.numbered(first))


def shared_logic(group: Group) -> str:
    """The logic that every row of the group has. Where it hides them all, it should hide their prompt too."""
    rows = list(rows_in(group.items))
    logic = group.source.branching_logic
    if not logic or "${d}" in logic or any(row.source.branching_logic != logic for row in rows):
        return ""
    inside = {without_number(field.name) for row in rows for field in row.fields}
    try:
        return "" if any(name in inside for _, _, name in logic_spans(logic)) else logic
    except LogicError:
        return ""  # reported when the row itself is numbered
