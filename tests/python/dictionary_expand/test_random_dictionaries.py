"""Random nestings, in every mode, give dictionaries that pass `dictionary check`."""

import re
from dataclasses import replace
from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dictionary_expand.expanding import END, expansion, row
from studymart.dictionary.check import check_fields
from studymart.dictionary.expand import Mode, expand_fields, has_directives
from studymart.dictionary.expand.custom_types import CUSTOM_TYPES
from studymart.fields import LISTED_CHOICE_TYPES, Field
from studymart.logic.parser import field_spans

TYPES = [*CUSTOM_TYPES, "text", "text", "text", "text", "notes", "calc", "calc", "radio", "checkbox", "yesno"]
DEEPEST = 4


class Author:
    """Writes rows that refer to earlier number fields of the same group or an enclosing one."""

    def __init__(self, draw: st.DrawFn) -> None:
        self.draw = draw
        self.serial = count()

    def choose(self, options: list[str]) -> str:
        return self.draw(st.sampled_from(tuple(options)))

    def rows(self, known: list[str], depth: int = 0) -> list[Field]:
        rows = []
        for _ in range(self.draw(st.integers(0, 3) if depth else st.integers(1, 5))):
            rows += self.group(list(known), depth + 1) if self.nests(depth) else [self.field(known, depth)]
        return rows

    def nests(self, depth: int) -> bool:
        return depth < DEEPEST and self.draw(st.integers(1, 5)) > 3

    def group(self, known: list[str], depth: int) -> list[Field]:
        first, rest = self.field(known, depth), self.rows(known, depth)
        directive = f"{'start' if rest else ''}repeat {self.draw(st.integers(1, 3))} Item {next(self.serial)} thing"
        rows = [replace(first, name=f"{first.name} {directive}"), *rest]
        if not rest:
            return rows
        if self.draw(st.booleans()):
            return [*rows, END]
        return [*rows[:-1], replace(rows[-1], name=f"{rows[-1].name} endrepeat")]

    def field(self, known: list[str], depth: int) -> Field:
        choose, kind, name = self.choose, self.choose(TYPES), f"f{next(self.serial)}x"
        has_choices = kind.partition("_")[0] in LISTED_CHOICE_TYPES
        field = row(
            name + choose(["_v", "${d}_v"] if depth else ["_v"]),
            kind,
            f"After [{choose(known)}]" + (choose(["", " $s", " $d1"]) if depth else ""),
            "1, One | -2, Two | x, Other" if has_choices else f"[{choose(known)}] * 2" if kind == "calc" else "",
            logic=choose(["", f"[{choose(known)}] > 1 or [{choose(known)}] = ''"]),
            validation="number" if kind == "text" else "",
            section_header=choose(["", "Part"]),
        )
        if kind in ("text", "calc"):
            known.append(f"{name}_v")
        return field

    def dictionary(self) -> list[Field]:
        """Neighbouring radio buttons share a matrix, whatever group boundaries lie between them."""
        rows, matrix = [], ""
        for field in self.rows(["record_id"]):
            if field.field_type:
                matrix = (matrix or f"m{next(self.serial)}x") if field.field_type.startswith("radio") else ""
            rows.append(replace(field, matrix_group=matrix) if field.field_type else field)
        return rows


@st.composite
def dictionaries(draw: st.DrawFn) -> list[Field]:
    return Author(draw).dictionary()


@pytest.mark.parametrize("mode", ["count", "auto", "prompt"])
@settings(max_examples=16)
@given(dictionary=dictionaries())
def test_the_output_is_sound(mode: Mode, dictionary: list[Field]) -> None:
    result = expansion(*dictionary, mode=mode)
    assert check_fields(result.fields).findings == ()
    assert not has_directives(result.fields)
    assert expand_fields(result.fields, mode, "out.csv").fields == result.fields
    assert len({(member.group, member.column, member.repetitions) for member in result.members}) == len(result.members)

    names = {field.name for field in result.fields}
    repetitions = {member.field: member.repetitions for member in result.members}
    for field in result.fields:
        formula = field.choices_or_calculation if field.field_type == "calc" else "0"
        for name in [*re.findall(r"\[(\w+)\]", field.label), *(name for _, _, name in field_spans(formula))]:
            assert name in names
            theirs = repetitions.get(name, ())
            assert repetitions.get(field.name, ())[: len(theirs)] == theirs
