"""A study table's key columns: those that study.yml states, and the lines that would state them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from studymart.config.file import ConfigFile
from studymart.errors import InputError, did_you_mean
from studymart.sources.files.table import Table
from studymart.sources.tables.evidence import are_dates, are_numbers
from studymart.sources.tables.numbered import NumberedTable
from studymart.sources.tables.titles import Titles

# Each key of study.yml, and its role in the warehouse.
ROLES = {"patient": "record", "visit": "event", "visit_date": "visit_date", "site": "site"}
NO_COLUMN = "none"


class MissingKeyError(InputError):
    """The file lacks a key column, so it is no study table, or one that needs `keys`."""


@dataclass
class KeyColumns:
    """The places in the header of each key's columns. An empty list says that the table has none."""

    table: Table
    places: dict[str, list[int]] = field(default_factory=dict)

    def __getitem__(self, key: str) -> list[int]:
        return self.places.get(key, [])

    def free(self, ranks: Mapping[int, int]) -> dict[int, int]:
        taken = {place for places in self.places.values() for place in places}
        return {place: rank for place, rank in ranks.items() if place not in taken}

    def roles(self) -> dict[int, str]:
        """A column that serves two keys has the first one's role. The id is the last of the patient's columns."""
        return {self[key][-1]: role for key, role in reversed(ROLES.items()) if self[key]}

    def named(self, places: Sequence[int]) -> str:
        return " and ".join(f"'{self.table.header[place]}'" for place in places)

    @property
    def has_no_ids(self) -> bool:
        return isinstance(self.table, NumberedTable)

    def line(self, key: str, places: Sequence[int], *, as_list: bool = False) -> str:
        if key == "patient" and self.has_no_ids:
            return f"patient: {NO_COLUMN}"
        titles = [self.table.header[place] for place in places]
        return f"{key}: {json.dumps(titles if as_list or len(titles) > 1 else titles[0], ensure_ascii=False)}"

    def refusal(self, problem: str, options: Mapping[str, str]) -> MissingKeyError:
        """`options` holds, for each case that the user may be in, the line to write under `keys`."""
        mends = "".join(f"\n\n{case}, write in study.yml:\n\nkeys:\n  {line}" for case, line in options.items())
        return MissingKeyError(f"{self.table.path.name}, line {self.table.header_line}: {problem}{mends}")

    def undecided(self, key: str, places: Sequence[int]) -> MissingKeyError:
        options = {f"If it is {self.named([place])}": self.line(key, [place]) for place in places}
        return self.refusal(f"{self.named(places)} could each be the {key} column.", options)

    def no_patient(self, likeliest: int | None = None, *, has_visits: bool = False) -> MissingKeyError:
        problem = "the header has no patient column, such as 'Patient ID'. Export it too, or add one."
        # A file without a header has a patient's values in its place, which must not be shown.
        if likeliest is None or any(are_numbers([title]) or are_dates([title]) for title in self.table.header):
            options = {"If it has another title": "patient: TITLE"}
        else:
            options = {f"If it is {self.named([likeliest])}": self.line("patient", [likeliest])}
        if not has_visits:
            options["If there are no ids, and each row is another patient"] = f"patient: {NO_COLUMN}"
        return self.refusal(problem, options)


def stated_keys(table: Table, titles: Titles, settings: ConfigFile) -> KeyColumns:
    keys = KeyColumns(table)
    for key, stated in settings.config.keys:
        if not stated:
            continue
        if key == "patient" and keys.has_no_ids:
            keys.places[key] = [len(table.header) - 1]
            continue
        found: list[int] = []
        keys.places[key] = found
        may_share = {"visit_date": keys["visit"], "site": keys["patient"] if keys["patient"][1:] else []}.get(key, [])
        for title in [stated] if isinstance(stated, str) else stated:
            columns = titles.stated(title)
            usable = [*keys.free(dict.fromkeys(columns, 0)), *(place for place in columns if place in may_share)]
            if usable:
                found.append(usable[0])
            elif columns:
                raise settings.error(("keys", key), f"'{title}' is already another key. Name it once.")
            elif title.lower() != NO_COLUMN or key == "patient":
                offer = did_you_mean(title, table.header) or " Give the column's title as the table spells it."
                raise MissingKeyError(
                    f"{settings.where(('keys', key))}: {table.path.name} has no column '{title}'.{offer}"
                )
    return keys
