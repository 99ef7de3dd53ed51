"""Choosing the column of visits. A table may have none."""

from collections import Counter

from studymart.sources.tables.evidence import NEARLY_ALL, Evidence, are_dates, are_numbers
from studymart.sources.tables.keys import KeyColumns
from studymart.sources.tables.titles import Titles


def choose_visit(keys: KeyColumns, titles: Titles, evidence: Evidence, patient: list[int]) -> list[int]:
    """`patient` holds the id's column, then all that it may be numbered within."""
    if ranks := keys.free(titles.usual("visit")):
        best = [place for place, rank in ranks.items() if rank == min(ranks.values())]
        best = [place for place in best if evidence.n_filled(place)] or best[:1]
        # A "Visit ID" may number all the table's rows.
        best = [place for place in best if evidence.n_distinct(place) < len(evidence.files)] or best
        return _the_one(keys, evidence, patient, best) or best[:1]
    patients = list(evidence.groups(patient).values())
    ranks = keys.free(titles.possible("visit"))
    rows = keys["row"] or [place for place in titles.possible("row") if not are_numbers(evidence[place])]
    if any(_tells_apart(evidence, patient, place, patients) for place in rows):
        # Two eyes with a survival time each are not two visits.
        ranks = {place: rank for place, rank in ranks.items() if evidence.n_distinct(*patient, place) <= len(patients)}
    ranks = {place: rank for place, rank in ranks.items() if _marks_visits(evidence[place], patients)}
    if found := _the_one(keys, evidence, patient, list(ranks), ranks):
        return found
    if best := [place for place, rank in ranks.items() if rank == min(ranks.values())]:
        return _only(keys, evidence, best)
    dates = keys.places.get("visit_date", keys.free(titles.usual("visit_date")))
    return [place for place in dates if are_dates(evidence[place])][:1]


def _the_one(
    keys: KeyColumns, evidence: Evidence, patient: list[int], places: list[int], ranks: dict[int, int] | None = None
) -> list[int]:
    """The candidate that tells each patient's rows apart. Of "Period" and "Day", the one that counts visits wins."""
    fitting = [place for place in places if evidence.is_unique(*patient, place)]
    if ranks:
        fitting = [place for place in fitting if ranks[place] == ranks[fitting[0]]]
    return _only(keys, evidence, fitting) if fitting else []


def _only(keys: KeyColumns, evidence: Evidence, places: list[int]) -> list[int]:
    if not all(evidence.are_equivalent(places[0], place) for place in places[1:]):
        raise keys.undecided("visit", places)
    return places[:1]


def _marks_visits(values: list[str], patients: list[list[int]]) -> bool:
    """Whether a column such as "Week" or "Time" is the visit, and not a measurement such as a survival time."""
    if values.count("") > (1 - NEARLY_ALL) * len(values):
        return False
    repeats = [rows for rows in patients if len(rows) > 1]
    if not repeats:
        # A study's first export has only its baseline.
        return len(set(values)) == 1
    n_varying = sum(len({values[row] for row in rows}) > 1 for rows in repeats)
    ((_, n_at_baseline),) = Counter(value for rows in patients for value in {values[row] for row in rows}).most_common(
        1
    )
    if n_at_baseline >= NEARLY_ALL * len(patients):
        return 2 * n_varying >= len(repeats) or len(set(values)) == 1
    return 2 * n_varying > len(repeats) > 1 and 5 * len(repeats) >= len(patients)


def _tells_apart(evidence: Evidence, patient: list[int], place: int, patients: list[list[int]]) -> bool:
    """Whether most patients have several rows, and the column alone accounts for them."""
    n_rows = sum(map(len, patients))
    return 2 * n_rows >= 3 * len(patients) and evidence.n_distinct(*patient, place) == n_rows
