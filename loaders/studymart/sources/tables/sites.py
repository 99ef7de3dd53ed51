"""Telling ids that start again at each site from patients who moved."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations

from studymart.sources.tables.evidence import Evidence, Traits, are_dates

# A whole number, or a date with the year first.
ORDERED = re.compile(r"[0-9]{1,9}|[0-9]{4}-[0-9]{2}-[0-9]{2}")
# The rows of one id, by site.
Stays = dict[str, list[int]]


@dataclass(frozen=True)
class SharedIds:
    count: int
    start_again: bool


def shared_ids(evidence: Evidence, traits: Traits, patient: int, site: int, visit: int | None) -> SharedIds:
    """How many ids are at several sites, and whether that is the table's pattern."""
    by_id: dict[str, Stays] = defaultdict(dict)
    for (own_id, name), rows in evidence.groups([patient, site]).items():
        if name:
            by_id[own_id][name] = rows
    shared = [stays for stays in by_id.values() if len(stays) > 1]
    if not shared or traits.show_same_people([list(stays.values()) for stays in shared]):
        return SharedIds(len(shared), False)
    visits = [""] * len(evidence.files) if visit is None else evidence[visit]
    # Two people are seldom seen on the same days, so there the lack of a common visit does not show a move.
    most_visits = max(len({visits[row] for rows in stays.values() for row in rows}) for stays in by_id.values())
    has_own_visits = len(shared) > 1 and (are_dates(visits) or len(set(visits)) > 2 * most_visits)
    clashes = [stays for stays in shared if has_own_visits or _are_two_people(stays, visits, traits)]
    sizes = Counter(name for stays in by_id.values() for name in stays)
    clashing = Counter(name for stays in clashes for name in stays)
    is_general = 2 * sum(len(stays) - 1 for stays in clashes) >= sizes.total() - max(sizes.values())
    fills_a_site = any(count > 1 and 2 * count >= sizes[name] for name, count in clashing.items())
    return SharedIds(len(shared), is_general or fills_a_site)


def _are_two_people(stays: Stays, visits: list[str], traits: Traits) -> bool:
    """A patient who moved has each visit once, but for the visit of the move, which both sites may record."""
    seen = [{visits[row] for row in rows} for rows in stays.values()]
    return traits.differ(list(stays.values())) or any(
        2 * len(one & other) > min(len(one), len(other)) or _run_side_by_side(one, other)
        for one, other in combinations(seen, 2)
    )


def _run_side_by_side(one: set[str], other: set[str]) -> bool:
    if not all(map(ORDERED.fullmatch, one | other)):
        return False
    first, second = sorted(sorted(int(visit.replace("-", "")) for visit in visits) for visits in (one, other))
    return first[0] == second[0] or second[0] < first[-1] < second[-1]
