"""Landing a study's tables, with their dictionary."""

from studymart.config.file import ConfigFile
from studymart.config.window import window_sides
from studymart.errors import InputError
from studymart.sources.files.discover import Inputs
from studymart.sources.files.latin import latin
from studymart.sources.files.table import Table
from studymart.sources.landing import Landing, no_rows_error
from studymart.sources.tables.declarations import land_declarations, stated_missing_codes
from studymart.sources.tables.dictionary import Entry, match_entries, read_entries
from studymart.sources.tables.evidence import Evidence
from studymart.sources.tables.exports import choose_exports, rows_in_order_of, titles_of
from studymart.sources.tables.headers import question_wordings
from studymart.sources.tables.ranges import read_score_range
from studymart.sources.tables.shape import Shape, columns_to_note, find_shape, stated_shape
from studymart.sources.tables.shape_landing import column_facts, land_shape
from studymart.sources.tables.sheet_join import Joined
from studymart.sources.tables.sheets import SheetTable


def land_table(inputs: Inputs, settings: ConfigFile, landing: Landing) -> None:
    entries = read_entries(inputs.audit_dictionary) if inputs.audit_dictionary else []
    exports = choose_exports(inputs, settings, entries)
    first = exports[0]
    matches, titles = match_entries(entries, first.header), titles_of(first, entries)
    shape = stated_shape(first, titles, settings)
    shape.is_log = isinstance(first, SheetTable) and first.joined.is_log
    evidence = Evidence(
        columns_to_note(shape, titles), lambda: (row for table in exports for row in rows_in_order_of(first, table))
    )
    # Text is read once, for the shape and the warehouse both. A statistical file's keys read as the shape says.
    has_declarations = any(table.declarations for table in exports)
    for file_id, table in enumerate(exports, start=1):
        rows = evidence.noting(file_id, rows_in_order_of(first, table))
        if not (sum(1 for _ in rows) if has_declarations else landing.add_rows(file_id, table.path.name, rows)):
            raise no_rows_error(table.path.name)
        _land_file(file_id, table, landing)
    find_shape(shape, titles, evidence)
    roles = shape.keys.roles()
    if inputs.audit_dictionary:
        _refuse_foreign_dictionary(inputs.audit_dictionary, first, entries, matches, roles)
        _land_dictionary(entries, matches, landing)
    listed_events = [event.name for event in settings.config.events]
    own_codes = stated_missing_codes(titles, roles, settings)
    as_declared = land_declarations(exports, matches, roles, listed_events, landing, own_codes)
    if has_declarations:
        for file_id, table in enumerate(as_declared, start=1):
            landing.add_rows(file_id, table.path.name, rows_in_order_of(first, table))
    land_shape(shape, landing)
    _land_columns(first, shape, matches, landing)
    _land_events(settings, landing)


def _land_file(file_id: int, table: Table, landing: Landing) -> None:
    landing.add(
        "files",
        file_id=file_id,
        name=table.path.name,
        layout_id=1,
        column_offset=0,
        declares_columns=bool(table.declarations),
        lists_patients=isinstance(table, SheetTable) and table.lists_patients,
    )


def _land_columns(table: Table, shape: Shape, matches: dict[int, Entry], landing: Landing) -> None:
    facts, questions = column_facts(shape), question_wordings(table)
    joined = table.joined if isinstance(table, SheetTable) else Joined()
    for place, title in enumerate(table.header):
        landing.add(
            "columns",
            column_id=place + 1,
            file_id=1,
            title=title,
            latin_title=latin(title),
            question=questions.get(place),
            sheet=joined.sheet_of.get(place),
            is_per_patient=place in joined.per_patient,
            dictionary_row=matches[place].line if place in matches else None,
            **facts.get(place, {}),
        )


def _land_events(settings: ConfigFile, landing: Landing) -> None:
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
