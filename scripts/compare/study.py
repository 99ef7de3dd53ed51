"""What a study is to the comparison."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

# Writes one month's input files into an empty folder.
Month = Callable[[Path], object]


@dataclass(frozen=True)
class Plan:
    """How a study is run."""

    # Past days, since a round that is dated in the future gives a warning.
    days: tuple[str, str] = ("2026-01-15", "2026-02-15")
    # Also every file format, a cut, and the less common commands.
    is_thorough: bool = False
    # Both sides go on from the first round as the base wrote it.
    is_handed_over: bool = False
    # The second month is run even if the first had nothing to send.
    has_second_month: bool = False


@dataclass(frozen=True)
class Study:
    name: str
    first: Month
    # Without one, the second month is a seeded edit of the first.
    second: Month | None = None
    plan: Plan = field(default_factory=Plan)
