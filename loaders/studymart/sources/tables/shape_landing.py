"""Landing a study table's shape, with a notice for all that was chosen and not stated."""

from collections.abc import Iterator
from typing import Any

from studymart.sources.landing import Landing
from studymart.sources.tables.keys import ROLES
from studymart.sources.tables.shape import Shape, key_lines


def column_facts(shape: Shape) -> dict[int, dict[str, Any]]:
    """What raw.columns says of each key column, by its place."""
    keys = shape.keys
    facts: dict[int, dict[str, Any]] = {
        place: {"role": role, "keeps_name": place in shape.keep_names} for place, role in keys.roles().items()
    }
    for place in keys["visit"]:
        facts[place]["holds_dates"] = shape.has_dates_as_visits
    parts = {"patient": keys["patient"][:-1], "row": shape.row_columns}
    for part, places in parts.items():
        for position, place in enumerate(places, start=1):
            facts.setdefault(place, {}).update(key_part=part, key_position=position)
    return facts


def land_shape(shape: Shape, landing: Landing) -> None:
    landing.add(
        "table_shape",
        has_undeclared_rows=shape.repeats is not None,
        is_log=shape.is_log and not shape.keys["visit"],
        site_may_be_key=not shape.is_patient_fixed,
        has_assumed_visit_date="visit_date" not in shape.stated,
        key_lines=[f"  {line}" for line in key_lines(shape)],
    )
    for kind, message in _notices(shape):
        landing.notice(kind, shape.keys.table.path.name, message)


def _notices(shape: Shape) -> Iterator[tuple[str, str]]:
    keys = shape.keys
    chosen = [
        f"{keys.named(keys[key])} as the {key.replace('_', ' ')}"
        for key in ROLES
        if keys[key] and key not in shape.stated
    ]
    sentences = [f"The table is read with {', '.join(chosen)}."] if chosen else []
    if not keys["visit"] and "visit" not in shape.stated:
        sentences.append("No column is the visit" + ("." if shape.repeats else ", so each patient has one visit."))
    if sentences:
        yield "keys_chosen", f"{' '.join(sentences)} To keep or change this, write {_setting(*key_lines(shape))}"
    if keys.has_no_ids:
        yield (
            "patients_by_line",
            "Each row is read as another patient, whose id is its line in the file, so no duplicate can be found. "
            "Sorting, inserting or removing rows changes the ids: add a column of ids before sending queries.",
        )
    for place in shape.unchosen_dates:
        setting = _setting(*key_lines(shape), keys.line("visit_date", [place]))
        yield (
            "visit_date_not_chosen",
            f"{keys.named([place])} is read as an ordinary variable. If it dates the visit, it can put named visits in "
            f"order and be checked for future dates: write {setting}",
        )
    own_id = keys["patient"][-1:]
    if shape.ids_start_again:
        yield (
            "ids_within_site",
            f"Ids recur at different sites ({shape.n_shared_ids} of them), so {keys.named(keys['patient'])} together "
            "are the patient. If each id is one person, "
            f"write {_setting(keys.line('patient', own_id, as_list=True))}",
        )
    elif shape.n_shared_ids:
        yield (
            "patients_moved",
            f"Ids at several sites ({shape.n_shared_ids} of them) are each read as one patient who moved. If sites "
            f"number their own patients, write {_setting(keys.line('patient', keys['site'] + own_id))}",
        )
    if shape.repeats:
        fitting = shape.repeats.fitting
        told = f"{keys.named(fitting)} tell{'s' * (len(fitting) == 1)} them apart" if fitting else "no column fits"
        line = keys.line("row", shape.row_columns) if fitting else "row: TITLE"
        message = (
            f"{len(shape.repeats.groups)} of {shape.repeats.n_keys} {'visits' if keys['visit'] else 'patients'} have "
            f"several rows, and {told}. All rows are kept, and none is queried as a duplicate. "
            f"To have duplicates found, write {_setting(line)}"
        )
        if not keys["visit"]:
            message += " If the rows are visits, name their column as 'visit' instead."
        yield "several_rows_a_visit", f"{message} (keys.row names the columns that tell a visit's rows apart.)"


def _setting(*lines: str) -> str:
    return f"'keys: {{{', '.join(lines)}}}' in study.yml."
