"""What a table's values show about its keys. They are only looked at here; the models clean them."""

import re
import sys
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import pairwise

from studymart.sources.tables.titles import Titles

Rows = Iterable[tuple[int, list[str]]]
BLANKS = ("", "NA", ".")
# A key may have a few faults, which become queries.
NEARLY_ALL = 0.9
DATE = re.compile(r"(\d{1,4}|[a-z]{3,9})([-/ ]|\. ?)(\d{1,2}|[a-z]{3,9})([-/ ]|[.,] ?)\d{2,4}([t, ].*)?", re.IGNORECASE)
NUMBER = re.compile(r"[+-]?\d*[.,]?\d+")


class Evidence:
    """The values of the given columns, noted while the rows land. Rows are counted from 0 over all the files."""

    def __init__(self, places: Collection[int], read_again: Callable[[], Rows]) -> None:
        self._columns: dict[int, list[str]] = {place: [] for place in places}
        self._read_again = read_again
        self.files: list[int] = []

    def __getitem__(self, place: int) -> list[str]:
        if place not in self._columns:
            self._columns[place] = [_plain(cells[place]) for _, cells in self._read_again()]
        return self._columns[place]

    def noting(self, file_id: int, rows: Rows) -> Iterator[tuple[int, list[str]]]:
        for line, cells in rows:
            self.files.append(file_id)
            for place, values in self._columns.items():
                values.append(sys.intern(_plain(cells[place])))
            yield line, cells

    def whole_rows(self, wanted: Collection[int]) -> dict[int, list[str]]:
        """Reads the files again, which only a table with repeated keys needs."""
        rows = zip(range(max(wanted, default=-1) + 1), self._read_again(), strict=False)
        return {index: list(map(_plain, cells)) for index, (_, cells) in rows if index in wanted}

    def groups(self, places: Sequence[int]) -> dict[tuple[str, ...], list[int]]:
        """The rows of each combination of values. Rows with a blank in the first of the columns are left out."""
        found = defaultdict(list)
        for index, key in enumerate(zip(*(self[place] for place in places), strict=True)):
            if key[0]:
                found[key].append(index)
        return found

    def n_distinct(self, *places: int) -> int:
        return len({key for key in zip(*(self[place] for place in places), strict=True) if key[0]})

    def n_filled(self, place: int) -> int:
        return len(self.files) - self[place].count("")

    def is_unique(self, *places: int) -> bool:
        return self.n_distinct(*places) >= NEARLY_ALL * self.n_filled(places[0])

    def are_equivalent(self, one: int, other: int) -> bool:
        """Whether two columns group the rows alike, as a visit's number and its name do."""
        pairs = {pair for pair in zip(self[one], self[other], strict=True) if all(pair)}
        return all(len(set(side)) >= NEARLY_ALL * len(pairs) for side in zip(*pairs, strict=True))


class Traits:
    """Sex and birth date, which tell whether rows with one id are of one person."""

    def __init__(self, titles: Titles, evidence: Evidence) -> None:
        self._sex, self._birth = (
            next(([value.casefold() for value in evidence[place]] for place in titles.possible(trait)), None)
            for trait in ("sex", "birth")
        )

    def differ(self, parts: Sequence[Sequence[int]]) -> bool:
        """Whether two of the given sets of rows hold different people."""
        return any(False in _agreements(values, parts) for values in (self._sex, self._birth))

    def show_same_people(self, ids: Sequence[Sequence[Sequence[int]]]) -> bool:
        """Whether each id's sets of rows share a birth date. Sex would not do: a study may number the sexes apart."""
        agreements = [each for parts in ids for each in _agreements(self._birth, parts)]
        return (
            len(agreements) > 1 and len(set(self._birth or ())) > 1 and sum(agreements) >= NEARLY_ALL * len(agreements)
        )


def are_dates(values: Iterable[str]) -> bool:
    return _mostly(DATE, values)


def are_numbers(values: Iterable[str]) -> bool:
    return _mostly(NUMBER, values)


def _mostly(pattern: re.Pattern[str], values: Iterable[str]) -> bool:
    distinct = set(values) - {""}
    return 2 * sum(bool(pattern.fullmatch(value)) for value in distinct) > len(distinct)


def _agreements(values: list[str] | None, parts: Sequence[Sequence[int]]) -> list[bool]:
    if values is None:
        return []
    known = [found for rows in parts if (found := {values[row] for row in rows} - {""})]
    return [not one.isdisjoint(other) for one, other in pairwise(known)]


def _plain(cell: str) -> str:
    text = cell.strip()
    return "" if text in BLANKS else text
