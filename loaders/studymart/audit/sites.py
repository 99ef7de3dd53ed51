"""Telling ids that start again at each site from patients who moved."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import combinations

from studymart.audit.evidence import Evidence, Traits, are_dates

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
    has_own_visits = len(shared) > 1 and (are_dates(visits) or len(set(visits)) > len(by_id) + len(shared) + 12)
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
        2 * len(one & other) > min(len(one), len(other)) for one, other in combinations(seen, 2)
    )
