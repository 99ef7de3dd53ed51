"""Choosing among the variables that a column could hold, by the order of the columns."""

from collections import Counter

from studymart.errors import InputError
from studymart.sources.redcap.variables import Variable

# For each column that matches anything, the places in the full export's order that it could have.
Candidates = dict[int, list[int]]


class Aligner:
    def __init__(self, variables: list[Variable]) -> None:
        self._variables = variables

    def align(self, file_name: str, candidates: Candidates) -> tuple[dict[int, int], list[int]]:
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
            near = [order for order in free if self._variables[order].field.form in neighbours(place, forms)]
            if free and self._variables[free[0]].role == "status":
                near = [order for order in near if self._variables[order].field.form == neighbours(place, forms)[0]]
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


def neighbours(place: int, forms: dict[int, str]) -> list[str]:
    """The forms of the nearest of these columns on the left and on the right."""
    left = max((other for other in forms if other < place), default=place)
    right = min((other for other in forms if other > place), default=place)
    return [forms.get(left, ""), forms.get(right, "")]
