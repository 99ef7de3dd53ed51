"""A study's own dictionary of its study table, and which column each of its rows describes."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import get_args

from studymart.config.model import Domain
from studymart.errors import InputError, did_you_mean
from studymart.sources.files.table import Table, without_formula_guard

CATEGORIES = ("time_invariant", "time_varying", "adverse_event")
DATA_TYPES = ("numeric", "binary", "categorical", "date", "datetime", "time", "text")
PLACE_SUFFIX = re.compile(r"\.\.\.(\d+)$")
FLAGS = {"y": True, "yes": True, "true": True, "1": True, "n": False, "no": False, "false": False, "0": False}


@dataclass(frozen=True)
class Entry:
    line: int
    title: str
    place: int | None
    name: str
    domain: str | None
    category: str | None
    data_type: str | None
    instrument: str | None
    description: str | None
    score_range: str | None
    choices: str | None
    is_identifier: bool | None


def read_entries(table: Table) -> list[Entry]:
    if "variablecategory" not in table.keys:
        raise InputError(
            f"{table.path.name}, line {table.header_line}: the dictionary has no 'variable_category' column. "
            "Add it, or let 'studymart init' write a dictionary."
        )
    entries = [_entry(table, line, record) for line, record in table.records()]
    first_by_name: dict[str, Entry] = {}
    for entry in entries:
        first = first_by_name.setdefault(entry.name.lower(), entry)
        if _question(first.title) != _question(entry.title) or first.name != entry.name:
            raise InputError(
                f"{table.path.name}, line {entry.line}: the name '{entry.name}' is already used on line {first.line}. "
                "Rename one; only repeats of one title may share a name."
            )
    return entries


def match_entries(entries: list[Entry], header: list[str]) -> dict[int, Entry]:
    """The entry for each place in the header that has one."""
    places: dict[str, list[int]] = defaultdict(list)
    for place, title in enumerate(header):
        places[_comparable(PLACE_SUFFIX.sub("", title))].append(place)
    listed: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        listed[_comparable(entry.title)].append(entry)
    matches: dict[int, Entry] = {}
    for title, same_title in listed.items():
        if len(same_title) == len(places[title]):
            # Matching in order still holds when a later export has gained or lost other columns.
            matches.update(zip(places[title], sorted(same_title, key=lambda entry: entry.place or 0), strict=True))
            continue
        for entry in same_title:
            if entry.place is None and places[title]:
                matches.setdefault(places[title][0], entry)
            elif entry.place is not None and entry.place - 1 in places[title]:
                matches[entry.place - 1] = entry
    return matches


def _entry(table: Table, line: int, record: dict[str, str]) -> Entry:
    record = {key: without_formula_guard(text) for key, text in record.items()}
    given = {key: text for key, text in record.items() if text not in ("", "NA")}

    def one_of(key: str, heading: str, allowed: Collection[str]) -> str | None:
        text = re.sub(r"[\s-]+", "_", given.get(key, "").lower())
        if text and text not in allowed:
            mend = did_you_mean(text, allowed) or f" Use one of: {', '.join(allowed)}."
            raise InputError(f"{table.path.name}, line {line}: '{given[key]}' is not a {heading}.{mend}")
        return text or None

    if "newname" not in given:
        raise InputError(f"{table.path.name}, line {line}: 'new_name' is blank. Name the column, or delete the row.")
    suffix = PLACE_SUFFIX.search(record["originalname"])
    section = given.get("section", "").lower()
    return Entry(
        line=line,
        title=PLACE_SUFFIX.sub("", record["originalname"]),
        place=int(suffix[1]) if suffix else None,
        name=given["newname"],
        domain=section if section in get_args(Domain) else None,
        category=one_of("variablecategory", "variable_category", CATEGORIES),
        data_type=one_of("datatype", "data_type", DATA_TYPES),
        instrument=given.get("instrument"),
        description=given.get("description"),
        score_range=given.get("scorerange"),
        choices=given.get("responseoptions"),
        is_identifier=FLAGS.get(one_of("isidentifier", "value of is_identifier", FLAGS) or ""),
    )


def _comparable(title: str) -> str:
    return " ".join(title.casefold().split())


def _question(title: str) -> str:
    return re.sub(r"^\d+\.\s+| - \d+$|[\W_]+", "", _comparable(title))
