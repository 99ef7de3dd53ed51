"""The rows of one sheet, or of several that are stacked, and what one such row stands for."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from studymart.config.model import Keys
from studymart.sources.files.table import Table
from studymart.sources.tables.evidence import BLANKS, NEARLY_ALL
from studymart.sources.tables.titles import Titles, bare

SHEET_TITLE = "Sheet"
# Early in a study, such a log may have no patient twice yet.
LOG_NAME = re.compile(r"(?i)\b(s?aes?|adverse|events|con.?meds?|medications?|deviations?)\b")


class Grain(IntEnum):
    PATIENT = 0
    VISIT = 1
    # Several rows a visit, or several a patient and no visit.
    LOG = 2


class SheetRow(NamedTuple):
    sheet: str
    line: int
    cells: list[str]


@dataclass
class SheetRows:
    names: list[str]
    header: list[str]
    rows: list[SheetRow]
    # The places of the key columns.
    patient: list[int] = field(default_factory=list)
    visit: list[int] = field(default_factory=list)

    @property
    def named(self) -> str:
        return " and ".join(f"'{name}'" for name in self.names)

    @property
    def titles(self) -> Titles:
        return Titles(self.header, {})

    @property
    def grain(self) -> Grain:
        if self.repeats(self.patient + self.visit) or (not self.visit and any(map(LOG_NAME.search, self.names))):
            return Grain.LOG
        return Grain.VISIT if self.visit else Grain.PATIENT

    def values(self, places: Sequence[int]) -> list[tuple[str, ...]]:
        return [key for row in self.rows if any(key := key_of(row, places))]

    def repeats(self, places: Sequence[int]) -> bool:
        """Whether the columns' values recur more often than slips would explain."""
        keys = self.values(places)
        return len(set(keys)) < min(len(keys) - 1, NEARLY_ALL * len(keys))

    def sheets_overlap(self) -> bool:
        """Whether most of a stacked sheet's patients and visits are on another of the sheets too."""
        own = {(row.sheet, key) for row in self.rows if any(key := key_of(row, self.patient + self.visit))}
        n_sheets = Counter(key for _, key in own)
        sizes, shared = Counter(sheet for sheet, _ in own), Counter(sheet for sheet, key in own if n_sheets[key] > 1)
        return any(2 * count > sizes[sheet] for sheet, count in shared.items())


def key_of(row: SheetRow, places: Sequence[int]) -> tuple[str, ...]:
    return tuple("" if (text := row.cells[place].strip()) in BLANKS else text for place in places)


def numbered_titles(header: Sequence[str]) -> dict[tuple[str, int], int]:
    """The place of each title's first, second, ... occurrence."""
    seen: Counter[str] = Counter()
    places = {}
    for place, title in enumerate(" ".join(title.casefold().split()) for title in header):
        seen[title] += 1
        places[title, seen[title]] = place
    return places


def stacked(sheets: dict[str, Table]) -> SheetRows:
    """Several sheets gain a column that names each row's sheet. A column that one of them lacks is blank there."""
    places = {name: numbered_titles(table.header) for name, table in sheets.items()}
    header: dict[tuple[str, int], str] = {}
    for name, table in sheets.items():
        for title, place in places[name].items():
            header.setdefault(title, table.header[place])
    rows = []
    for name, table in sheets.items():
        order, added = [places[name].get(title) for title in header], [name] * (len(sheets) > 1)
        for line, cells in table.rows():
            rows.append(SheetRow(name, line, ["" if place is None else cells[place] for place in order] + added))
    return SheetRows(list(sheets), [*header.values()] + [SHEET_TITLE] * (len(sheets) > 1), rows)


def find_links(parts: Sequence[SheetRows], keys: Keys) -> None:
    """Note each part's columns of the patient and the visit. One without the patient's keeps an empty list."""
    shared = set.intersection(*({*map(bare, part.header)} for part in parts))
    stated = [keys.patient] if isinstance(keys.patient, str) else keys.patient or []
    for part in parts:
        titles = part.titles
        part.patient = [place for title in stated for place in titles.stated(title)[:1]]
        if len(part.patient) < max(len(stated), 1):
            part.patient = [] if stated[1:] else _likely_id(part, shared)
        if keys.visit:
            part.visit = titles.stated(keys.visit)[:1] or [*titles.usual("visit")][: keys.visit.lower() != "none"]
        else:
            # "Week" or "Time" is a measurement on a sheet where each patient has one row, and a value of their own.
            has_repeats = part.repeats(part.patient)
            possible = [each for each in titles.possible("visit") if has_repeats or len({*part.values([each])}) == 1]
            part.visit = [*titles.usual("visit"), *possible][:1]


def _likely_id(part: SheetRows, shared_titles: set[str]) -> list[int]:
    titles = part.titles
    usual = [*titles.usual("patient")]
    shared = [place for place in [*usual, *titles.possible("patient")] if bare(part.header[place]) in shared_titles]
    return (shared or usual)[:1]
