"""Which variable each column of a records file holds."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from studymart.errors import InputError
from studymart.inputs.table import header_key
from studymart.redcap.labels import plain_text
from studymart.redcap.variables import COMBINED, Variable

# For each column that matches anything, the places in the full export's order that it could have.
Candidates = dict[int, list[int]]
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
        orders, guessed = self._aligned(file_name, candidates)
        forms = {place: self._variables[order].field.form for place, order in orders.items() if order}
        sure = {place: form for place, form in forms.items() if place not in guessed}
        unsupported = [place for place in guessed if forms.get(place) not in _neighbours(place, sure)]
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

    def _aligned(self, file_name: str, candidates: Candidates) -> tuple[dict[int, int], list[int]]:
        """Labels repeat, but an export keeps the dictionary's order. A report need not, so there it is a guess."""
        sure = [orders[0] for orders in candidates.values() if len(orders) == 1]
        if len(set(sure)) == len(candidates):
            return {place: orders[0] for place, orders in candidates.items()}, []
        shared = [place for place, orders in candidates.items() if len(orders) > 1]
        narrowed = _in_order(candidates)
        if all(narrowed.values()) and (best := self._nearest(narrowed)):
            guessed = [place for place in shared if len(narrowed[place]) > 1] if self._are_whole_forms(best) else shared
            return dict(zip(narrowed, best, strict=True)), guessed
        if len(set(sure)) == len(sure) and (orders := self._by_neighbours(candidates)):
            return orders, shared
        repeated = {order for order, times in Counter(sure).items() if times > 1}
        place = next(
            place
            for place, orders in (narrowed if all(narrowed.values()) else candidates).items()
            if len(orders) > 1 or orders[0] in repeated
        )
        names = ", ".join(self._variables[order].name for order in candidates[place][:4])
        cause = "could be any of" if len(candidates[place]) > 1 else "is one of two columns for"
        raise InputError(
            f"{file_name}: column {place + 1} {cause} {names}, and the order of the columns does not tell. "
            "Export raw data, with each field once and field names as headers."
        )

    def _are_whole_forms(self, orders: list[int]) -> bool:
        """An export of whole forms ends each with its status."""
        variables = [self._variables[order] for order in orders if order]
        with_status = {variable.field.form for variable in variables if variable.role == "status"}
        return {variable.field.form for variable in variables} - {""} == with_status

    def _by_neighbours(self, candidates: Candidates) -> dict[int, int] | None:
        """In any order of columns: a shared label goes to the one field that is from a neighbour's form."""
        chosen = {place: orders[0] for place, orders in candidates.items() if len(orders) == 1}
        forms = {place: self._variables[order].field.form for place, order in chosen.items() if order}
        for place in sorted(candidates.keys() - chosen.keys()):
            free = [order for order in candidates[place] if order not in chosen.values()]
            near = [order for order in free if self._variables[order].field.form in _neighbours(place, forms)]
            if free and self._variables[free[0]].role == "status":
                near = [order for order in near if self._variables[order].field.form == _neighbours(place, forms)[0]]
            if len(near or free) != 1:
                return None
            chosen[place] = (near or free)[0]
        return dict(sorted(chosen.items()))

    def _nearest(self, candidates: Candidates) -> list[int] | None:
        """The ascending choice that changes form least often; None if two are as good."""
        paths: dict[int, tuple[int, bool]] = {-1: (0, False)}
        links: list[dict[int, int]] = []
        for orders in candidates.values():
            steps = {
                order: sorted(
                    (cost + self._step(last, order), last) for last, (cost, _) in paths.items() if last < order
                )
                for order in orders
            }
            links.append({order: ways[0][1] for order, ways in steps.items()})
            paths = {order: (ways[0][0], _is_tied(ways) or paths[ways[0][1]][1]) for order, ways in steps.items()}
        ends = sorted((cost, order) for order, (cost, _) in paths.items())
        if _is_tied(ends) or paths[ends[0][1]][1]:
            return None
        chosen = [ends[0][1]]
        for link in reversed(links[1:]):
            chosen.append(link[chosen[-1]])
        return chosen[::-1]

    def _step(self, last: int, order: int) -> int:
        # Any form may follow the keys, so being next to them proves nothing.
        if last <= 0 or not self._variables[last].field.form:
            return 0
        return int(self._variables[last].field.form != self._variables[order].field.form)


def _in_order(candidates: Candidates) -> Candidates:
    """Only the candidates that some ascending choice uses."""
    narrowed, floor, ceiling = dict(candidates), -1, float("inf")
    for place in narrowed:
        narrowed[place] = [order for order in narrowed[place] if order > floor]
        floor = min(narrowed[place], default=floor)
    for place in reversed(narrowed):
        narrowed[place] = [order for order in narrowed[place] if order < ceiling]
        ceiling = max(narrowed[place], default=ceiling)
    return narrowed


def _is_tied(ways: list[tuple[int, int]]) -> bool:
    return len(ways) > 1 and ways[0][0] == ways[1][0]


def _neighbours(place: int, forms: dict[int, str]) -> list[str]:
    """The forms of the nearest of these columns on the left and on the right."""
    left = max((other for other in forms if other < place), default=place)
    right = min((other for other in forms if other > place), default=place)
    return [forms.get(left, ""), forms.get(right, "")]


def plain_name(name: str) -> str:
    return re.sub(r"[^a-z0-9_]", "_", name.lower())


def collapsed_name(name: str) -> str:
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


def former_box_names(variable: Variable) -> list[str]:
    """Older versions delete the dot of a code."""
    code = variable.code or ""
    return [plain_name(f"{variable.field.name}___{code.replace('.', '')}")] if "." in code else []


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
