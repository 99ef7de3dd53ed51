"""Telling a table with several rows a visit from one with a few duplicates, and finding what tells those rows apart."""

from dataclasses import dataclass
from itertools import chain, combinations

from studymart.sources.tables.evidence import NEARLY_ALL, Evidence, are_dates, are_numbers
from studymart.sources.tables.titles import Titles

MAX_SAMPLE_CELLS = 1_000_000
MAX_COLUMNS_COMBINED = 3
MAX_COLUMNS_TRIED = 10
Group = list[list[str]]


@dataclass(frozen=True)
class Repeats:
    """The keys that several rows share. Rows that are exact copies are duplicates in any table, and do not count."""

    n_keys: int
    groups: list[list[int]]
    # The columns that tell the rows of a key apart, and those of dates that do so with the usual ones.
    fitting: list[int]
    dates: list[int]
    has_usual_title: bool

    @property
    def are_most(self) -> bool:
        return 2 * len(self.groups) >= self.n_keys

    @property
    def are_the_pattern(self) -> bool:
        count = len(self.groups)
        if self.has_usual_title:
            return count >= 2 or self.are_most
        return (self.are_most and count >= (2 if self.fitting else 3)) or (count >= 10 and 5 * count >= self.n_keys)


def find_repeats(evidence: Evidence, titles: Titles, key: list[int]) -> Repeats:
    groups = list(evidence.groups(key).values())
    repeated = [rows for rows in groups if len(rows) > 1]
    if 5 * len(repeated) < len(groups) and not titles.possible("row"):
        return Repeats(len(groups), repeated, [], [], has_usual_title=False)
    sample = _sample(evidence, repeated, len(titles.header))
    copies = {index for index, rows in enumerate(sample) if len(rows) == 1}
    if 2 * len(copies) > len(sample) > 0 and len(sample) < len(repeated):
        repeated = repeated[: len(sample)]
    repeated = [rows for index, rows in enumerate(repeated) if index not in copies]
    sample = [rows for rows in sample if len(rows) > 1]
    if not sample:
        return Repeats(len(groups), [], [], [], has_usual_title=False)
    traits = {*titles.possible("birth")}
    columns = {
        place: [row[place] for rows in sample for row in rows]
        for place in range(len(titles.header))
        if place not in traits and 2 * sum(len({row[place] for row in rows}) > 1 for rows in sample) >= len(sample)
    }
    usual = titles.possible("row")
    fitting = _fitting(sample, columns, usual)
    named = [place for place in usual if place in columns and not are_numbers(columns[place])]
    dates = [place for place, values in columns.items() if are_dates(values) and _tell_apart(sample, [place, *named])]
    is_usual = bool(fitting) and all(place in usual and not are_numbers(columns[place]) for place in fitting)
    return Repeats(len(groups), repeated, fitting, dates, is_usual)


def _sample(evidence: Evidence, repeated: list[list[int]], width: int) -> list[Group]:
    """The different rows of the first groups."""
    chosen, n_cells = [], 0
    for rows in repeated:
        chosen.append(rows)
        n_cells += len(rows) * width
        if n_cells > MAX_SAMPLE_CELLS:
            break
    cells = evidence.whole_rows(set(chain.from_iterable(chosen)))
    return [list({tuple(cells[row]): cells[row] for row in rows}.values()) for rows in chosen]


def _fitting(sample: list[Group], columns: dict[int, list[str]], usual: dict[int, int]) -> list[int]:
    """A measurement tells rows apart too, but it has many values, where a key has the same few in every visit."""
    longest = max(map(len, sample))
    doubts = {}
    for place, values in columns.items():
        n_values, is_number = len(set(values)), are_numbers(values) or are_dates(values)
        if n_values <= (1.5 * longest if is_number else max(longest, len(values) / 2)):
            doubts[place] = (0 if place in usual else 2 if is_number else 1, n_values)
        elif place in usual and not is_number:
            doubts[place] = (0, n_values)
    tried = sorted(doubts, key=doubts.__getitem__)[:MAX_COLUMNS_TRIED]
    options = chain.from_iterable(combinations(tried, size) for size in range(1, MAX_COLUMNS_COMBINED + 1))
    ranked = sorted(options, key=lambda places: (max(doubts[place][0] for place in places), len(places)))
    return next((sorted(places) for places in ranked if _tell_apart(sample, list(places))), [])


def _tell_apart(sample: list[Group], places: list[int]) -> bool:
    n_told = sum(len({tuple(row[place] for place in places) for row in rows}) - 1 for rows in sample)
    return n_told >= NEARLY_ALL * sum(len(rows) - 1 for rows in sample)
