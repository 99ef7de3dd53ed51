"""What studymart tells its user: errors that stop a command, and notices that do not."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple


class InputError(Exception):
    """Bad input. The message names the file, the place, the cause and the mend, and never a patient's data."""


class BuildError(Exception):
    """The work failed for a reason other than its input: a full disk, or a fault of studymart's own."""


class Notice(NamedTuple):
    """Something assumed, skipped or not understood: a row of the `notices` mart."""

    kind: str
    subject: str
    message: str


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, that offers the closest known word; empty when none is close."""
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower_case, n=1)
    return f" Did you mean '{by_lower_case[close[0]]}'?" if close else ""
