"""Why a cell is blank, and the value that stands for each reason in SPSS and Stata."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from studymart.exports.model import Code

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
        return FURTHER_CODES_LABEL if self.letter == FURTHER_CODES else self.title


def list_reasons(missing_codes: Sequence[Code]) -> tuple[Reason, ...]:
    reasons = [
        Reason(place + 1, reason, None, label, OTHER_LETTERS[place])
        for place, (reason, label) in enumerate(OTHER_REASONS.items())
    ]
    # A study that came from Stata has letters of its own.
    own = {f".{letter}": letter for letter in CODE_LETTERS if any(code == f".{letter}" for code, _ in missing_codes)}
    free = (letter for letter in CODE_LETTERS if f".{letter}" not in own)
    for code, label in missing_codes:
        letter = own.get(code) or next(free, FURTHER_CODES)
        reasons.append(Reason(len(reasons) + 1, MISSING_CODE, code, label, letter))
    return tuple(reasons)
