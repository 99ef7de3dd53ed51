"""One file of REDCap records: its rows, checked for sound keys."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Protocol

from studymart.errors import InputError
from studymart.sources.redcap.header import Match
from studymart.sources.redcap.variables import Variable

KEY_ROLES = ("event", "repeat_instrument", "repeat_instance", "site")
INSTANCE = re.compile(r"0*[1-9][0-9]{0,8}(\.0+)?")
ROWS_TO_SAMPLE = 2_000
NA = "NA"
# What REDCap exports for the boxes and the status of a form that nobody has opened.
IDLE = ("0", "0.0", "Unchecked", "Incomplete")

Rows = Iterator[tuple[int, list[str]]]


class Source(Protocol):
    @property
    def header(self) -> list[str]: ...

    def rows(self) -> Rows: ...


@dataclass(frozen=True)
class Rewritten:
    """A source whose rows are made from another's."""

    header: list[str]
    read: Callable[[], Rows]

    def rows(self) -> Rows:
        return self.read()


@dataclass
class RecordsFile:
    """`number` counts the files that were opened. `source` has the rows of `written` as those of a flat export."""

    number: int
    name: str
    written: Source
    source: Source
    match: Match
    variables: dict[int, Variable]
    # For each key role, its spellings and the line where each first stands. Filled while the rows are read.
    spellings: dict[str, dict[str, int]] = field(default_factory=dict)
    # Pairs of event spellings that follow each other within a record.
    event_steps: set[tuple[str, str]] = field(default_factory=set)
    # The spellings of the event and the instrument on rows that are instances of something.
    repeats: set[tuple[str, str]] = field(default_factory=set)
    # What models have decided for `source`: the columns whose NA may be a code, and the last columns as a whole.
    doubtful_na_places: set[int] = field(default_factory=set)
    n_restored_columns: int = 0

    def set_column(self, place: int, variables: list[Variable], order: int) -> None:
        self.match.orders[place], self.variables[place] = order, variables[order]

    def is_entry(self, place: int, text: str) -> bool:
        variable = self.variables[place]
        has_idle_zeros = variable.code is not None or variable.role == "status"
        return bool(text.strip()) and not (has_idle_zeros and text.strip() in IDLE)

    def entered_forms(self, cells: list[str]) -> list[str]:
        return self._forms_of(place for place, text in enumerate(cells) if text and self.is_entry(place, text))

    def forms_on_row(self, cells: list[str]) -> list[str]:
        """The forms with an entry, or failing that, those with a status."""
        return self.entered_forms(cells) or self._forms_of(
            place for place, text in enumerate(cells) if text.strip() and self.variables[place].role == "status"
        )

    def _forms_of(self, places: Iterable[int]) -> list[str]:
        variables = (self.variables[place] for place in places)
        return list(dict.fromkeys(each.field.form for each in variables if each.field.form and each.role != "record"))

    def place(self, role: str) -> int | None:
        return next((place for place, variable in self.variables.items() if variable.role == role), None)

    def rows(self) -> Rows:
        places = {role: place for role in ("record", *KEY_ROLES) if (place := self.place(role)) is not None}
        self.spellings = {role: {} for role in KEY_ROLES}
        last_record = last_event = ""
        for line, cells in self.source.rows():
            keys = {role: text for role, place in places.items() if (text := cells[place].strip())}
            record, event = keys.pop("record", ""), keys.get("event", "")
            for role, text in keys.items():
                if text not in self.spellings[role]:
                    self._first_seen(role, text, line)
            if record == last_record and event != last_event and "repeat_instrument" not in keys:
                self.event_steps.add((last_event, event))
            if "repeat_instrument" in keys or "repeat_instance" in keys:
                self.repeats.add((event, keys.get("repeat_instrument", "")))
            last_record, last_event = record, event
            yield line, cells

    def undecided(self, rows: Rows) -> Rows:
        """The rows of `source` without what the models have decided, since stg_cells takes that from them."""
        if self.n_restored_columns:
            rows = ((line, cells[: -self.n_restored_columns]) for line, cells in rows)
        # A column that has been split into boxes no longer has a place for NA.
        places = [place for place in self.doubtful_na_places if self.variables[place].code is None]
        if not places:
            yield from rows
            return
        for (line, cells), (_, written) in zip(rows, self.written.rows(), strict=True):
            for place in places:
                if written[place] == NA:
                    cells[place] = NA
            yield line, cells

    def _first_seen(self, role: str, text: str, line: int) -> None:
        if role == "repeat_instance" and not INSTANCE.fullmatch(text):
            raise InputError(f"{self.name}, line {line}: the repeat instance is not a whole number from 1. Mend it.")
        self.spellings[role][text] = line
