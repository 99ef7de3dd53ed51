"""Laying the sheets of a workbook side by side, as the one table that a study would otherwise keep."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from studymart.sources.files.encodings import named_lines
from studymart.sources.tables.sheet_rows import Grain, SheetRow, SheetRows, key_of

FIRST_VISIT = re.compile(r"(?i)screen|base|enrol|consent|random|^pre")
DAYS_IN = {"w": 7, "m": 30, "y": 365}
ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


@dataclass
class Joined:
    header: list[str] = field(default_factory=list)
    rows: list[SheetRow] = field(default_factory=list)
    # The sheet that each column is from, by its place. Keys and the columns of stacked sheets have none.
    sheet_of: dict[int, str] = field(default_factory=dict)
    # The sheets with a row for each patient, where another has more, and the places of their columns.
    patient_sheets: set[str] = field(default_factory=set)
    per_patient: set[int] = field(default_factory=set)
    # Whether the rows are those of a log, in which a patient may have any number.
    is_log: bool = False
    notices: list[tuple[str, str]] = field(default_factory=list)


def why_not_joinable(parts: Sequence[SheetRows]) -> str | None:
    for part in parts:
        if not part.patient and parts[1:]:
            return f"{part.named} has no patient column. Title it as on the other sheets, and name it under keys."
    main = _main(parts)
    ids = set(main.values(main.patient))
    for part in (part for part in parts if part is not main):
        if part.grain is Grain.LOG or (part.visit and not main.visit):
            return (
                f"{part.named} and {main.named} both have several rows for a patient, and no visit column pairs those "
                "rows. Leave one out, and clean it with another study.yml into its own --out. If ids start again at "
                "each site, write 'keys: {patient: [SITE, ID]}'."
            )
        own = set(part.values(part.patient))
        if 2 * len(own & ids) < min(len(own), len(ids)):
            return (
                f"most ids under '{part.header[part.patient[-1]]}' on {part.named} are not under "
                f"'{main.header[main.patient[-1]]}' on {main.named}. Name the column that both have under keys, or "
                "if the sheets hold different patients, stack them by listing them in brackets of their own."
            )
    return None


def join(parts: Sequence[SheetRows], site_title: str | None) -> Joined:
    """The sheet with the finest rows gives the table's rows. A row of another that fits none of them is added."""
    joined, main = Joined(), _main(parts)
    joined.is_log = main.grain is Grain.LOG and not main.visit
    places = _lay_out(parts, main, joined)
    patient = [places[id(main)][place] for place in main.patient]
    visit = [places[id(main)][place] for place in main.visit]
    for part in sorted(parts, key=lambda part: (part is not main, -part.grain)):
        targets = defaultdict(list)
        for row in joined.rows:
            targets[key_of(row, patient + visit[: len(part.visit)])].append(row)
        is_coarser = part.names[0] in joined.patient_sheets
        if is_coarser:
            joined.notices += _mismatches(part, targets)
        sites = _site_columns(part, site_title)
        for row in part.rows:
            rows = targets.pop(key_of(row, part.patient + part.visit), []) if all(key_of(row, part.patient)) else []
            if not rows:
                rows = [SheetRow(row.sheet, row.line, [""] * len(joined.header))]
                joined.rows += rows
            # A patient's values stand once, as on their sheet, so that a fault or a change in them counts once.
            first = min(rows, key=lambda each: _visit_rank(each, visit)) if is_coarser else None
            for target in rows:
                for place in range(len(row.cells)) if first is None or target is first else sites:
                    target.cells[places[id(part)][place]] = row.cells[place]
    return joined


def _main(parts: Sequence[SheetRows]) -> SheetRows:
    return max(parts, key=lambda part: (part.grain, bool(part.visit)))


def _lay_out(parts: Sequence[SheetRows], main: SheetRows, joined: Joined) -> dict[int, list[int]]:
    """Fill in the header, in which each key stands once. Returns where each part's columns go, by the part's id."""
    key_places: dict[int, int] = {}
    places: dict[int, list[int]] = defaultdict(list)
    for part in parts:
        keys = part.patient + part.visit
        is_coarser = part.grain is Grain.PATIENT and main.grain is not Grain.PATIENT
        joined.patient_sheets.update(part.names if is_coarser else ())
        for place, title in enumerate(part.header):
            free = len(joined.header)
            places[id(part)].append(key_places.setdefault(keys.index(place), free) if place in keys else free)
            if places[id(part)][-1] == free:
                joined.header.append(title)
            if place not in keys and len(part.names) == 1:
                joined.sheet_of[free] = part.names[0]
            if place not in keys and is_coarser:
                joined.per_patient.add(free)
    return places


def _site_columns(part: SheetRows, stated: str | None) -> list[int]:
    titles = part.titles
    if stated:
        return titles.stated(stated)
    return [*titles.usual("site"), *(titles.possible("site").keys() - titles.possible("patient").keys())]


def _visit_rank(row: SheetRow, visit: Sequence[int]) -> tuple[bool, float, str, str]:
    """Roughly the order of visits. Above all, sorting the sheet or adding a later visit must not change it."""
    name = "".join(key_of(row, visit)).lower()
    number, unit = re.search(r"\d+(\.\d+)?", name), re.search(r"(?<![a-z])[wmy]", name)
    days = float(number[0]) * (DAYS_IN[unit[0]] if unit else 1) if number else float("inf")
    return not FIRST_VISIT.search(name), days, name, next(filter(ISO_DATE.match, row.cells), "")


def _mismatches(part: SheetRows, others: dict[tuple[str, ...], list[SheetRow]]) -> Iterator[tuple[str, str]]:
    listed = defaultdict(list)
    for row in part.rows:
        listed[key_of(row, part.patient)].append(row)
    if unlisted := [rows[0] for key, rows in others.items() if all(key) and key not in listed]:
        yield "patient_not_listed", f"The ids at {_places(unlisted)} are not on {part.named}, so they lack its values."
    if repeated := [row for key, rows in listed.items() if all(key) for row in rows[1:]]:
        yield (
            "patient_listed_twice",
            f"The ids at {_places(repeated)} are on an earlier row too. Values that differ raise conflicting_value.",
        )
    if n_alone := sum(all(key) and key not in others for key in listed):
        yield (
            "patient_without_rows",
            f"Patients who are only on {part.named}: {n_alone}. Each has a row without a visit, which the analysis "
            "tables count as a patient and not as a visit.",
        )


def _places(rows: Sequence[SheetRow]) -> str:
    sheets = dict.fromkeys(row.sheet for row in rows)
    return "; ".join(f"'{name}', {named_lines([row.line for row in rows if row.sheet == name])}" for name in sheets)
