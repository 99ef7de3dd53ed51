"""A recording: for each step, all that it printed and left behind, as tables of text."""

import gzip
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Self

Cell = str | None
STATUS = "exit status"


class Table(NamedTuple):
    # Each column's type, by its name.
    columns: dict[str, str]
    rows: list[list[Cell]]


def table_of_lines(text: str) -> Table:
    return Table({"line": ""}, [[line] for line in text.split("\n")])


@dataclass
class Recording:
    # The calendar days on which it was made.
    days: list[str]
    steps: dict[str, dict[str, Table]] = field(default_factory=dict)

    @property
    def statuses(self) -> dict[str, Cell]:
        return {step: tables[STATUS].rows[0][0] for step, tables in self.steps.items() if STATUS in tables}

    @property
    def has_failed(self) -> bool:
        return not set(self.statuses.values()) <= {"0", "1", "2"}

    @property
    def extent(self) -> str:
        """How much there was to compare, so that a study that stops early does not pass unseen."""
        stops = [f"{step} exits {status}" for step, status in self.statuses.items() if status != "0"]
        return ", ".join([f"{len(self.statuses)} commands", *stops])

    def write(self, path: Path) -> None:
        draft = path.with_suffix(".draft")
        draft.write_bytes(gzip.compress(json.dumps([self.days, self.steps]).encode(), compresslevel=1))
        draft.replace(path)

    @classmethod
    def read(cls, path: Path) -> Self:
        days, steps = json.loads(gzip.decompress(path.read_bytes()))
        return cls(days, {step: {name: Table(*table) for name, table in steps[step].items()} for step in steps})
