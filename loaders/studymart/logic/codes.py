"""Comparisons of a choice with something that is none of its codes, which no record can meet."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from studymart.errors import did_you_mean
from studymart.fields import Choice
from studymart.logic.scope import Scope
from studymart.logic.syntax import Comparison, Node, Number, Text, Variable, walk
from studymart.logic.values import NUMBER_PATTERN, fits

BOX_CHOICES = (Choice("0", "Unchecked"), Choice("1", "Checked"))


class StrayCode(NamedTuple):
    """`words` go on from the logic's name: "The rule 'x' compares ..."."""

    words: str
    is_label: bool


def stray_codes(tree: Node, scope: Scope) -> Iterator[StrayCode]:
    for node, _ in walk(tree):
        match node:
            case Comparison(
                operator="=" | "<>",
                operands=(Variable() as variable, Text(value=given) | Number(text=given))
                | (Text(value=given) | Number(text=given), Variable() as variable),
            ) if variable.name in scope.fields and variable.modifier in (None, "value"):
                if given not in ("", "NaN", *scope.missing_codes) and (stray := _stray(variable, given, scope)):
                    yield stray


def _stray(variable: Variable, given: str, scope: Scope) -> StrayCode | None:
    info, is_box = scope.fields[variable.name], variable.code is not None
    codes = [code for code, _ in BOX_CHOICES] if is_box else info.codes
    if not codes or _is_among(given, codes):
        return None
    name = f"[{variable.name}({variable.code})]" if is_box else f"[{variable.name}]"
    for code, label in BOX_CHOICES if is_box else info.choices:
        if re.sub("<[^<>]*>", " ", label).casefold().split() == given.casefold().split():
            return StrayCode(
                f"compares {name} with the label '{given}', which never matches. Use its code, '{code}'.", True
            )
    mend = did_you_mean(given, codes) or f" Its codes are {', '.join(codes[:20])}."
    return StrayCode(f"compares [{variable.name}] with '{given}', which is not one of its codes.{mend}", False)


def _is_among(code: str, codes: Sequence[str]) -> bool:
    numbers = [float(known) for known in codes if fits(NUMBER_PATTERN, known)]
    return code in codes or (fits(NUMBER_PATTERN, code) and float(code) in numbers)
