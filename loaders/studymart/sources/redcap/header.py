"""Which variable each column of a records file holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from studymart.sources.files.table import header_key
from studymart.sources.redcap.alignment import Aligner, Candidates, neighbours
from studymart.sources.redcap.column_names import collapsed_name, former_box_names, plain_name
from studymart.sources.redcap.labels import plain_text
from studymart.sources.redcap.variables import COMBINED, Variable

Index = dict[str, list[int]]

# What read.csv makes of the byte order mark that starts a REDCap export.
MANGLED_MARK = re.compile(r"^(?:ï\.\.|ï»¿|X\.U\.FEFF\.)")
# R and pandas number a repeated title as "Date.1", janitor as "date_2", and readr as "Date...17".
NUMBERED = re.compile(r"(.+)[._]\d+")


@dataclass(frozen=True)
class Match:
    """`orders` gives each recognised column its variable's place in the full export.

    `guessed` columns share their label with another field. Those that are also `unsupported` have no neighbour from
    the form that they were given to. `respelled` columns have their name or label in another spelling.
    """

    orders: dict[int, int]
    has_label_titles: bool
    guessed: list[int]
    unsupported: list[int] = field(default_factory=list)
    respelled: list[int] = field(default_factory=list)


class _Reading(NamedTuple):
    candidates: Candidates
    exact: set[int]


class HeaderMatcher:
    def __init__(self, variables: list[Variable]) -> None:
        self._variables = variables
        self._field_names = {variable.field.name for variable in variables}
        self._by_name = self._index(lambda variable: [variable.name])

    def match(self, file_name: str, header: list[str]) -> Match | None:
        """None when the file is no records file of this project."""
        (candidates, exact), has_label_titles = self._best_reading(header)
        has_record_id = any(0 in orders for orders in candidates.values())
        roles = {self._variables[orders[0]].role for orders in candidates.values() if orders[0]}
        if not has_record_id or (2 * len(candidates) <= len(header) and not roles - {None, COMBINED}):
            return None
        orders, guessed = Aligner(self._variables).align(file_name, candidates)
        forms = {place: self._variables[order].field.form for place, order in orders.items() if order}
        sure = {place: form for place, form in forms.items() if place not in guessed}
        unsupported = [place for place in guessed if forms.get(place) not in neighbours(place, sure)]
        return Match(orders, has_label_titles, guessed, unsupported, [place for place in orders if place not in exact])

    def resembles_records(self, header: list[str]) -> bool:
        """Whether most columns are the project's fields, even if the record id is not among them."""
        return 2 * self.count_known(header) > len(header)

    def count_known(self, header: list[str]) -> int:
        return len(self._best_reading(header)[0].candidates)

    def _best_reading(self, header: list[str]) -> tuple[_Reading, bool]:
        """By names or by labels, and whether by labels."""
        header = [MANGLED_MARK.sub("", title) for title in header]
        names = self._by_names(header)
        if len(names.exact) == len(header):
            return names, False
        labels = self._by_labels(header)
        if len(names.exact) > max(len(labels.exact), len(header) / 2):
            return names, False
        if (len(labels.candidates), len(labels.exact)) <= (len(names.candidates), len(names.exact)):
            return names, False
        # A field without a label is headed by its name.
        named = {place: names.candidates[place] for place in names.exact - labels.candidates.keys()}
        return _Reading(dict(sorted((labels.candidates | named).items())), labels.exact | named.keys()), True

    def _index(self, keys: Callable[[Variable], Iterable[str]]) -> Index:
        index = defaultdict(list)
        for order, variable in enumerate(self._variables):
            for key in set(keys(variable)) - {""}:
                index[key].append(order)
        return dict(index)

    @cached_property
    def _by_plain_name(self) -> Index:
        return self._index(lambda variable: [plain_name(variable.name), *former_box_names(variable)])

    @cached_property
    def _by_loose_name(self) -> Index:
        return self._index(lambda variable: [collapsed_name(variable.name)])

    @cached_property
    def _by_title(self) -> Index:
        return self._index(lambda variable: map(_squeezed, (variable.title, variable.other_title)))

    @cached_property
    def _by_folded_title(self) -> Index:
        return self._index(lambda variable: [_squeezed(variable.title).casefold()])

    @cached_property
    def _by_loose_title(self) -> Index:
        return self._index(lambda variable: map(header_key, (variable.title, variable.other_title)))

    @cached_property
    def _by_piped_title(self) -> Index:
        """Once its brackets have become dots, piping cannot be taken out of a title."""
        return self._index(lambda variable: [header_key(_piped_title(variable))])

    def _by_names(self, header: list[str]) -> _Reading:
        # Where underscores were collapsed, a field and a box can have come to share a title.
        times = Counter(title.lower() for title in header)
        return self._in_tiers(
            header,
            lambda title: self._by_name.get(title) if times[title.lower()] == 1 or header.count(title) == 1 else None,
            lambda title: self._by_plain_name.get(plain_name(title)) if times[title.lower()] == 1 else None,
            lambda title: self._by_loose_name.get(collapsed_name(title)),
        )

    def _by_labels(self, header: list[str]) -> _Reading:
        titles = [plain_text(title, self._field_names) for title in header]
        present = set(titles)
        return self._in_tiers(
            titles,
            lambda title: self._by_title.get(_squeezed(title)),
            lambda title: self._by_folded_title.get(_squeezed(title).casefold()),
            self._by_loose_label,
            lambda title: self._by_loose_label(_unnumbered(title, present)),
        )

    def _by_loose_label(self, title: str) -> list[int] | None:
        """R puts an X before a title that does not start with a letter."""
        keys = header_key(title), header_key(re.sub(r"^X(?=[\d._])|^x(?=\d)", "", title))
        indexes = self._by_loose_title, self._by_piped_title
        return next((index[key] for key in keys for index in indexes if key in index), None)

    def _in_tiers(self, titles: list[str], *tiers: Callable[[str], list[int] | None]) -> _Reading:
        """A looser tier gets only the columns and the variables that the stricter ones have left."""
        found: Candidates = {}
        exact: set[int] = set()
        for tier in tiers:
            claims = Counter(map(tuple, found.values()))
            taken = {order for orders, times in claims.items() if times >= len(orders) for order in orders}
            for place, title in enumerate(titles):
                if place not in found and (orders := [order for order in tier(title) or () if order not in taken]):
                    found[place] = orders
            if tier is tiers[0]:
                exact = set(found)
        found = self._without_needless_combined(dict(sorted(found.items())))
        return _Reading(found, exact & found.keys())

    def _without_needless_combined(self, candidates: Candidates) -> Candidates:
        """A checkbox that has columns for its boxes is not in one column too."""
        variables = self._variables
        boxes = (variables[order] for orders in candidates.values() for order in orders)
        boxed = {box.field.name for box in boxes if box.code is not None}
        left = {
            place: [
                order for order in orders if variables[order].role != COMBINED or variables[order].name not in boxed
            ]
            for place, orders in candidates.items()
        }
        return {place: orders for place, orders in left.items() if orders}


def _unnumbered(title: str, titles: set[str]) -> str:
    """The title without the number that another program gave it to tell it from its like."""
    numbered = NUMBERED.fullmatch(title)
    return numbered[1] if numbered and (numbered[1].endswith("..") or numbered[1] in titles) else title


def _piped_title(variable: Variable) -> str:
    field = variable.field
    if variable.code is None:
        return plain_text(field.label, ())
    option = dict(field.choices).get(variable.code)
    return "" if option is None else plain_text(f"{field.label} (choice={option})", ())


def _squeezed(title: str) -> str:
    """Older versions put quotes around a checkbox's option."""
    return re.sub(r"\s+|(?<=\(choice=)'|'(?=\)$)", "", title)
