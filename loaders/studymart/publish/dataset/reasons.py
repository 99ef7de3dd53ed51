"""Why a cell is blank, and the value that stands for each reason in SPSS and Stata."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from studymart.publish.dataset.model import Code

MISSING_CODE = "missing_code"
OTHER_REASONS = {
    "hidden_by_logic": "Hidden by logic",
    "form_not_started": "Form not started",
    "unreadable": "Unreadable",
}
# The study's codes take the letters from the start and the other reasons those at the end, so that none moves when
# the study adds a code.
CODE_LETTERS, FURTHER_CODES, OTHER_LETTERS = ascii_lowercase[:22], "w", "xyz"
FURTHER_CODES_LABEL = "Another missing-data code"


@dataclass(frozen=True)
class Reason:
    """`number` counts from 1; 0 stands for a cell that is filled or just missing."""

    number: int
    reason: str
    code: str | None
    label: str
    letter: str

    @property
    def title(self) -> str:
        return self.label if self.code in (None, self.label) else f"{self.label} ({self.code})"

    @property
    def letter_title(self) -> str:
        if _stata_letter(self.code) == self.letter:
            return self.label
        return FURTHER_CODES_LABEL if self.letter == FURTHER_CODES else self.title


def list_reasons(missing_codes: Sequence[Code]) -> tuple[Reason, ...]:
    # A study that came from Stata or SAS has letters of its own, and keeps them while the other reasons find room.
    own = {_stata_letter(code) for code, _ in missing_codes} - {None}
    free = [letter for letter in CODE_LETTERS if letter not in own]
    displaced = own & set(OTHER_LETTERS)
    if len(displaced) > len(free):
        own, displaced = own - displaced, set()
    reasons = [
        Reason(number, reason, None, label, free.pop() if letter in displaced else letter)
        for number, ((reason, label), letter) in enumerate(zip(OTHER_REASONS.items(), OTHER_LETTERS, strict=True), 1)
    ]
    for code, label in missing_codes:
        letter = _stata_letter(code)
        if letter is None or letter not in own:
            letter = free.pop(0) if free else FURTHER_CODES
        reasons.append(Reason(len(reasons) + 1, MISSING_CODE, code, label, letter))
    return tuple(reasons)


def _stata_letter(code: str | None) -> str | None:
    return code[1].lower() if code and re.fullmatch(r"\.[A-Za-z]", code) else None
