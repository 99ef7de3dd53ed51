"""Choosing the column of patient ids."""

import re
from itertools import chain

from studymart.sources.tables.evidence import NEARLY_ALL, Evidence, are_dates, are_numbers
from studymart.sources.tables.keys import KeyColumns
from studymart.sources.tables.titles import Titles, bare

# An id without a telling title is looked for in the first few columns, as codes such as P017 or 02-114.
LEADING_COLUMNS = 3
CODE = re.compile(r"([A-Za-z]+[-_]?|\d+-)(\d+[-_])*\d+")
COLUMNS_TO_SUGGEST = 8
DECIMAL = re.compile(r"-?\d*[.,]\d*[1-9]\d*")
MAY_NUMBER_ROWS = ("id", "record", "recordid", "recordno", "recordnumber")
FEW_BLANK_IDS = 4
FEW_IDS = 3


def choose_patient(keys: KeyColumns, titles: Titles, evidence: Evidence) -> int:
    visits = keys["visit"] or [*titles.usual("visit")][:1]
    occasions = visits or [*titles.possible("visit"), *titles.usual("visit_date")]
    ranks = keys.free(titles.usual("patient"))
    ranks = {
        place: rank for place, rank in ranks.items() if not _is_something_else(place, ranks, occasions, keys, evidence)
    }
    ranks = {
        place: rank for place, rank in ranks.items() if 2 * evidence.n_filled(place) > len(evidence.files)
    } or ranks
    if not ranks:
        return _by_values(keys, titles, evidence, visits, occasions)
    first, *rivals = (place for place, rank in ranks.items() if rank == min(ranks.values()))
    # Where two ids group a table of visits alike, either gives the same patients.
    rivals = [
        place
        for place in rivals
        if evidence[place] != evidence[first] and not (visits and evidence.are_equivalent(first, place))
    ]
    if rivals:
        raise keys.undecided("patient", [first, *rivals])
    n_blank = len(evidence.files) - evidence.n_filled(first)
    if n_blank > FEW_BLANK_IDS and n_blank >= evidence.n_filled(first):
        raise keys.refusal(
            f"{keys.named([first])} is blank on {n_blank} of {len(evidence.files)} rows. "
            "If the id stands only on each patient's first row, fill it down.",
            {"To query each of those rows": keys.line("patient", [first])},
        )
    return first


def _is_something_else(
    place: int, candidates: dict[int, int], occasions: list[int], keys: KeyColumns, evidence: Evidence
) -> bool:
    """Whether the column names the study, as CDISC's STUDYID does, or only numbers the rows."""
    title, n_values = bare(keys.table.header[place]), evidence.n_distinct(place)
    others = [other for other in candidates if other != place]
    if title == "studyid":
        is_constant = n_values == 1 and not evidence.is_unique(place, *occasions[:1])
        return is_constant or any(
            evidence.n_distinct(other) >= 2 * n_values and not evidence.is_unique(place, *occasions[:1])
            for other in others
        )
    return (
        title in MAY_NUMBER_ROWS
        and n_values == len(evidence.files)
        and any(
            not evidence.is_unique(other) and evidence.is_unique(other, occasion)
            for other in others
            for occasion in occasions
        )
    )


def _by_values(keys: KeyColumns, titles: Titles, evidence: Evidence, visits: list[int], occasions: list[int]) -> int:
    """The one column that looks like an id and, with the visit, tells the rows apart."""
    ranks, n_rows = keys.free(titles.possible("patient")), len(evidence.files)
    # A "Hospital number" is the site's or the patient's.
    sites = titles.possible("site").keys() - ranks.keys()
    other_keys = {*occasions, *titles.usual("site"), *sites, *titles.usual("patient")}
    first = range(len(titles.header))[:COLUMNS_TO_SUGGEST]
    rows = keys["row"] or [place for place in titles.possible("row") if not are_numbers(evidence[place])]

    def may_be_id(place: int) -> bool:
        return place not in other_keys and evidence.n_filled(place) >= NEARLY_ALL * n_rows

    def has_many_values(place: int) -> bool:
        """More than each has rows, which a ward, a child's birth order or the number of a screening round has not."""
        return evidence.n_distinct(place) ** 2 >= max(n_rows, FEW_IDS**2)

    def is_key(place: int) -> bool:
        if not may_be_id(place):
            return False
        if evidence.n_distinct(place) == evidence.n_filled(place):
            # Where there are several visits, somebody has come twice.
            return n_rows > 1 and all(evidence.n_distinct(visit) == 1 for visit in visits)
        # Dates and survival times tell any column's rows apart, so only a visit that patients share counts.
        shared = [each for each in occasions if 2 * evidence.n_distinct(each) <= n_rows]
        return (
            evidence.is_unique(place)
            or any(evidence.is_unique(place, occasion, *rows) for occasion in shared)
            or (bool(rows) and evidence.is_unique(place, *rows) and place in titles.possible("person"))
        )

    def is_dated_key(place: int) -> bool:
        dates = (each for each in dict.fromkeys([*occasions, *titles.possible("visit_date"), *first]) if each != place)
        return (
            may_be_id(place)
            and has_many_values(place)
            and any(are_dates(evidence[each]) and evidence.is_unique(place, each, *rows) for each in dates)
        )

    coded = [place for place in first[:LEADING_COLUMNS] if _are_codes(evidence[place])]
    found = [place for place in ranks if is_key(place)]
    found = [place for place in found if ranks[place] == min(map(ranks.__getitem__, found))]
    found = found or [place for place in coded if is_key(place)]
    found = found or [place for place in keys.free(titles.possible("person")) if is_dated_key(place)]
    if len(found) > 1:
        raise keys.undecided("patient", found)
    if not found:
        plausible = (place for place in first if not _are_measured(evidence[place]))
        hints = chain(filter(is_dated_key, [*ranks, *coded]), filter(is_key, plausible))
        raise keys.no_patient(next(hints, None), has_visits=any(evidence.n_distinct(each) > 1 for each in visits))
    return found[0]


def _are_measured(values: list[str]) -> bool:
    return are_dates(values) or any(map(DECIMAL.fullmatch, values))


def _are_codes(values: list[str]) -> bool:
    distinct = set(values) - {""}
    prefixes = {found[1] if (found := CODE.fullmatch(value)) else None for value in distinct}
    return None not in prefixes and 2 * len(prefixes) <= len(distinct) and not are_dates(distinct)
