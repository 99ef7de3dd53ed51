"""Working out what one row of a study table is: which columns are its keys, and why."""

from dataclasses import dataclass, field

from studymart.config.file import ConfigFile
from studymart.errors import InputError
from studymart.sources.files.table import Table
from studymart.sources.tables.evidence import NEARLY_ALL, Evidence, Traits, are_dates
from studymart.sources.tables.keys import ROLES, KeyColumns, stated_keys
from studymart.sources.tables.patient_column import LEADING_COLUMNS, choose_patient
from studymart.sources.tables.repeats import Repeats, find_repeats
from studymart.sources.tables.sites import shared_ids
from studymart.sources.tables.titles import Titles
from studymart.sources.tables.visit_column import choose_visit

SIDES = {"left", "right", "l", "r"}


@dataclass
class Shape:
    keys: KeyColumns
    # The keys that study.yml gives.
    stated: set[str]
    # A list under `keys.patient` is the whole key. A single title may still be numbered within its site.
    is_patient_fixed: bool
    # A workbook's log, such as its adverse events. A second row is no duplicate there, however few patients have one.
    is_log: bool = False
    has_dates_as_visits: bool = False
    ids_start_again: bool = False
    n_shared_ids: int = 0
    # Several rows a visit, which study.yml does not declare, or not in full.
    repeats: Repeats | None = None
    # Key columns that are named as any other column is.
    keep_names: set[int] = field(default_factory=set)
    # What may be the visit date, but is left an ordinary variable.
    unchosen_dates: list[int] = field(default_factory=list)

    @property
    def row_columns(self) -> list[int]:
        return self.keys["row"] + (self.repeats.fitting if self.repeats else [])


def stated_shape(table: Table, titles: Titles, settings: ConfigFile) -> Shape:
    keys = stated_keys(table, titles, settings)
    return Shape(keys, set(keys.places), isinstance(settings.config.keys.patient, list) or keys.has_no_ids)


def columns_to_note(shape: Shape, titles: Titles) -> set[int]:
    stated = {place for places in shape.keys.places.values() for place in places}
    return stated | titles.of_interest() | set(range(len(titles.header))[:LEADING_COLUMNS])


def find_shape(shape: Shape, titles: Titles, evidence: Evidence) -> None:
    """Complete the stated shape from the titles and the values."""
    keys = shape.keys
    if not keys["patient"]:
        keys.places["patient"] = [choose_patient(keys, titles, evidence)]
    sites = _site_candidates(shape, titles, evidence)
    if "visit" not in shape.stated:
        within = [] if shape.is_patient_fixed else sites[:1]
        keys.places["visit"] = choose_visit(keys, titles, evidence, [*reversed(keys["patient"]), *within])
    # A plainly titled table has its names and its sites from plain titles alone, which keeps its marts as they are.
    is_plain = all(key in shape.stated or {*keys[key]} & titles.plain(key).keys() for key in ("patient", "visit"))
    traits = Traits(titles, evidence)
    _settle_site(shape, titles, evidence, traits, sites, is_plain)
    _settle_repeats(shape, titles, evidence, traits)
    shape.has_dates_as_visits = any(
        place in keys["visit_date"] or are_dates(evidence[place]) for place in keys["visit"]
    )
    if "visit_date" not in shape.stated:
        _settle_visit_date(shape, titles, evidence, is_plain)


def _settle_visit_date(shape: Shape, titles: Titles, evidence: Evidence, is_plain: bool) -> None:
    keys = shape.keys
    keys.places["visit_date"] = [*keys.free(titles.plain("visit_date"))][:1]
    if keys["visit_date"] or shape.has_dates_as_visits:
        return
    usual, possible = (
        [place for place in keys.free(ranks) if are_dates(evidence[place])]
        for ranks in (titles.usual("visit_date"), titles.possible("visit_date") if keys["visit"] else {})
    )
    found = usual[:1] or possible
    # CDISC's dates are text in a transport file, and would otherwise not be read as dates at all.
    is_text = any(
        declared.stored_as == "text" for place, declared in enumerate(keys.table.declarations) if place in found
    )
    if len(found) == 1 and (is_text or not is_plain):
        keys.places["visit_date"] = found
    else:
        shape.unchosen_dates = found


def _site_candidates(shape: Shape, titles: Titles, evidence: Evidence) -> list[int]:
    keys = shape.keys
    if "site" in shape.stated:
        return keys["site"]
    ranks = dict.fromkeys([*titles.usual("site"), *titles.possible("site")], 0)
    parts = keys["patient"] if keys["patient"][1:] else []
    # A "Hospital number" that no two patients share is the patient's.
    personal = [
        place
        for place in ranks.keys() & titles.possible("patient").keys()
        if evidence.n_distinct(place) >= NEARLY_ALL * evidence.n_distinct(place, keys["patient"][-1])
    ]
    return [place for place in ranks if place in parts or (place in keys.free(ranks) and place not in personal)]


def _settle_site(
    shape: Shape, titles: Titles, evidence: Evidence, traits: Traits, sites: list[int], is_plain: bool
) -> None:
    keys = shape.keys
    sure = [place for place in sites if "site" in shape.stated or place in titles.usual("site") or not is_plain]
    site = [place for place in sites if place in keys["patient"]][:1] or sure[:1]
    if not shape.is_patient_fixed:
        for place in sites:
            shared = shared_ids(evidence, traits, keys["patient"][0], place, next(iter(keys["visit"]), None))
            if shared.start_again:
                shape.ids_start_again, site = True, [place]
                keys.places["patient"].insert(0, place)
            if [place] == site:
                shape.n_shared_ids = shared.count
            if shared.start_again:
                break
    keys.places["site"] = site
    # The site comes first however the list was written, so that a patient's record id is the same.
    keys["patient"].sort(key=lambda place: place not in site)
    if is_plain and "site" not in shape.stated:
        shape.keep_names.update(place for place in site if place not in titles.plain("site"))


def _settle_repeats(shape: Shape, titles: Titles, evidence: Evidence, traits: Traits) -> None:
    keys = shape.keys
    patient = keys["patient"][::-1]
    repeats = find_repeats(evidence, titles, patient + keys["visit"] + keys["row"])
    if repeats.are_the_pattern and not shape.is_patient_fixed:
        _refuse_to_merge_people(keys, titles, evidence, traits, repeats)
    is_dated = len(repeats.dates) == 1 and (repeats.are_the_pattern or repeats.are_most) and not repeats.has_usual_title
    if is_dated and not keys["visit"] and "visit" not in shape.stated:
        keys.places["visit"] = repeats.dates
        _settle_repeats(shape, titles, evidence, traits)
    elif repeats.are_the_pattern:
        _refuse_overlapping_files(keys, evidence, repeats)
        shape.repeats = repeats
    elif shape.is_log and repeats.groups and not keys["visit"] and not keys["row"]:
        shape.repeats = repeats


def _refuse_to_merge_people(
    keys: KeyColumns, titles: Titles, evidence: Evidence, traits: Traits, repeats: Repeats
) -> None:
    """Ids may start again in each arm or ward too, and then the rows of one id are different people."""
    rows_apart = [[[row] for row in rows] for rows in repeats.groups]
    ages = [evidence[place] for place in titles.possible("age") if keys["visit"] and not repeats.has_usual_title]
    n_differing = sum(
        traits.differ(parts) or any(len({values[row] for row in rows} - {""}) > 1 for values in ages)
        for parts, rows in zip(rows_apart, repeats.groups, strict=True)
    )
    groups = [
        place
        for place in keys.free(titles.possible("group"))
        if not {value.casefold() for value in evidence[place]} & SIDES
        and evidence.n_distinct(*keys["patient"][::-1], *keys["visit"], place) >= 1.2 * repeats.n_keys
        and (place in repeats.fitting or not repeats.has_usual_title)
    ]
    are_strangers = n_differing >= 2 and 4 * n_differing >= len(rows_apart)
    if not are_strangers and (not groups or (not keys["visit"] and not repeats.fitting)):
        return
    if not are_strangers and traits.show_same_people(rows_apart):
        return
    within = groups[:1] or repeats.fitting[:1]
    options = {"If each id is one person": keys.line("patient", keys["patient"], as_list=True)}
    if within:
        case = f"If ids start again in each {keys.named(within)}"
        options = {case: keys.line("patient", within + keys["patient"])} | options
    cause = "differ in sex, age or birth date" if are_strangers else f"differ in {keys.named(within)}"
    mend = "The table does not show which." if within else "If so, add a column that tells them apart, such as 'Site'."
    raise keys.refusal(f"rows with the same id {cause}, so they may be different people. {mend}", options)


def _refuse_overlapping_files(keys: KeyColumns, evidence: Evidence, repeats: Repeats) -> None:
    n_across = sum(len({evidence.files[row] for row in rows}) == len(rows) for rows in repeats.groups)
    if 2 * n_across > len(repeats.groups) and not repeats.has_usual_title:
        raise InputError(
            f"{keys.table.path.name}: it and the other tables have {n_across} visits of the same ids, with different "
            "values. If they are exports of different days, pass only the newest. If each site numbers its own "
            "patients, add a column 'Site' to each. If each holds other rows of a visit, name the column that tells "
            "them apart in study.yml:\n\nkeys:\n  "
            + (keys.line("row", repeats.fitting) if repeats.fitting else "row: TITLE")
        )


def key_lines(shape: Shape) -> list[str]:
    """The lines under `keys` that state the shape."""
    keys = shape.keys
    lines = [
        keys.line(key, keys[key], as_list=key == "patient" and shape.is_patient_fixed) if keys[key] else f"{key}: none"
        for key in ROLES
        if keys[key] or key in shape.stated
    ]
    return lines + ([keys.line("row", keys["row"])] if keys["row"] else [])
