"""Landing audit exports, with their dictionary."""

from collections import Counter
from collections.abc import Iterator

from studymart.audit.declarations import land_declarations
from studymart.audit.dictionary import Entry, match_entries, read_entries
from studymart.audit.keys import MissingKeyError, find_keys
from studymart.audit.ranges import read_score_range
from studymart.config.file import ConfigFile
from studymart.config.window import window_sides
from studymart.errors import InputError
from studymart.inputs.discover import Inputs
from studymart.inputs.latin import latin
from studymart.inputs.table import Table
from studymart.shared.landing import Landing, no_rows_error


def land_audit(inputs: Inputs, settings: ConfigFile, landing: Landing) -> None:
    entries = read_entries(inputs.audit_dictionary) if inputs.audit_dictionary else []
    exports = _exports(inputs, settings, entries)
    first = exports[0]
    matches, roles = _describe(first, settings, entries)
    if inputs.audit_dictionary:
        _refuse_foreign_dictionary(inputs.audit_dictionary, first, entries, matches, roles)
        _land_dictionary(entries, matches, landing)
    for place, title in enumerate(first.header):
        landing.add(
            "columns",
            column_id=place + 1,
            file_id=1,
            title=title,
            latin_title=latin(title),
            role=roles.get(place),
            dictionary_row=matches[place].line if place in matches else None,
        )
    exports = land_declarations(exports, matches, roles, [event.name for event in settings.config.events], landing)
    for file_id, table in enumerate(exports, start=1):
        is_text = not table.declarations
        landing.add("files", file_id=file_id, name=table.path.name, layout_id=1, column_offset=0, na_is_blank=is_text)
        if not landing.add_rows(file_id, table.path.name, _rows_in_order_of(first, table)):
            raise no_rows_error(table.path.name)
    for position, event in enumerate(settings.config.events, start=1):
        landing.add(
            "events",
            event=event.name,
            label=event.label,
            position=position,
            day=event.day,
            days_before=window_sides(event.window)[0],
            days_after=window_sides(event.window)[1],
            is_always_expected=event.expected,
        )


def _describe(table: Table, settings: ConfigFile, entries: list[Entry]) -> tuple[dict[int, Entry], dict[int, str]]:
    matches = match_entries(entries, table.header)
    return matches, find_keys(table, settings, {place: entry.name for place, entry in matches.items()})


def _exports(inputs: Inputs, settings: ConfigFile, entries: list[Entry]) -> list[Table]:
    exports = []
    for table in (table for table in inputs.data_tables if _is_redcap_records(table)):
        raise InputError(
            f"{table.path.name}: these are REDCap records, but no data dictionary or project XML is given. Pass it too."
        )
    for table in inputs.data_tables:
        try:
            _describe(table, settings, entries)
            exports.append(table)
        except MissingKeyError as error:
            inputs.pass_over(table.path, error, width=len(table.header))
    if not exports:
        raise inputs.nothing_to_clean()
    for table in inputs.data_tables:
        # Passing over another site's export because its key column is missing would lose that site's rows.
        if table not in exports and 2 * len(set(table.header) & set(exports[0].header)) > len(set(exports[0].header)):
            _describe(table, settings, entries)
    return exports


def _is_redcap_records(table: Table) -> bool:
    has_system_column = any(title.startswith("redcap_") or title == "Complete?" for title in table.header)
    return has_system_column or (
        table.header[-1].endswith("_complete") and not any("visit" in key for key in table.keys)
    )


def _refuse_foreign_dictionary(
    dictionary: Table, export: Table, entries: list[Entry], matches: dict[int, Entry], roles: dict[int, str]
) -> None:
    # Any two studies share their key titles, so those prove nothing.
    shared = len(matches.keys() - roles.keys())
    could_share = min(len(entries) - len(matches.keys() & roles.keys()), len(export.header) - len(roles))
    if not matches or 2 * shared < could_share:
        raise InputError(
            f"{dictionary.path.name}: only {len(matches)} of its {len(entries)} titles are columns of "
            f"{export.path.name}, so it is the dictionary of another export. "
            "Pass the right one, or leave it out and the names are inferred."
        )


def _land_dictionary(entries: list[Entry], matches: dict[int, Entry], landing: Landing) -> None:
    for entry in entries:
        landing.add("audit_dictionary", dictionary_row=entry.line, **vars(entry))
    for name, text in {entry.name: entry.score_range for entry in matches.values() if entry.score_range}.items():
        if found := read_score_range(name, text):
            landing.add("limits", origin="dictionary", **found._asdict())
        else:
            landing.notice("limit_not_read", name, f"The score_range '{text}' is not like 0-30, so it is not checked.")


def _rows_in_order_of(first: Table, table: Table) -> Iterator[tuple[int, list[str]]]:
    if table.header == first.header:
        return table.rows()
    wanted, places = _numbered(first.header), _numbered(table.header)
    if wanted.keys() != places.keys():
        lacking, having = (table, first) if wanted.keys() - places.keys() else (first, table)
        place = min(
            place for title, place in _numbered(having.header).items() if title not in _numbered(lacking.header)
        )
        raise InputError(
            f"{lacking.path.name}: it lacks column {place + 1} of {having.path.name}, so the two cannot be stacked. "
            "Export both with the same columns, or clean each into its own --out."
        )
    order = [places[title] for title in wanted]
    return ((line, [cells[place] for place in order]) for line, cells in table.rows())


def _numbered(header: list[str]) -> dict[tuple[str, int], int]:
    """The place of each title's first, second, ... occurrence."""
    seen: Counter[str] = Counter()
    places = {}
    for place, title in enumerate(" ".join(title.casefold().split()) for title in header):
        seen[title] += 1
        places[title, seen[title]] = place
    return places
