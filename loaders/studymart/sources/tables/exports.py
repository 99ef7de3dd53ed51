"""Which of the given tables hold the study's rows, and reading them as one."""

from collections.abc import Iterator

from studymart.config.file import ConfigFile
from studymart.errors import InputError
from studymart.sources.files.discover import Inputs
from studymart.sources.files.table import Table
from studymart.sources.tables.dictionary import Entry, match_entries
from studymart.sources.tables.headers import question_wordings, without_further_headers
from studymart.sources.tables.keys import NO_COLUMN, MissingKeyError, stated_keys
from studymart.sources.tables.numbered import numbered
from studymart.sources.tables.sheet_rows import numbered_titles
from studymart.sources.tables.sheets import with_stated_sheets
from studymart.sources.tables.titles import Titles


def choose_exports(inputs: Inputs, settings: ConfigFile, entries: list[Entry]) -> list[Table]:
    """The tables whose headers look most like a study's. A list of patients or sites beside them is passed over."""
    for table in filter(_is_redcap_records, inputs.data_tables):
        raise InputError(
            f"{table.path.name}: these are REDCap records, but no data dictionary or project XML is given. Pass it too."
        )
    tables = with_stated_sheets([_below_its_headers(table, inputs) for table in inputs.data_tables], inputs, settings)
    patient = settings.config.keys.patient
    if isinstance(patient, str) and patient.lower() == NO_COLUMN and not any(patient in each.header for each in tables):
        tables = numbered(tables, settings)
    likeness, reasons = {}, {}
    for table in tables:
        try:
            likeness[table.path] = _likeness(table, settings, entries)
        except MissingKeyError as error:
            reasons[table.path] = error
    best = max(likeness.values(), default=())
    exports = [table for table in tables if likeness.get(table.path) == best]
    if exports and not best[0]:
        exports = [max(exports, key=lambda table: len(table.header))]
    for table in [table for table in tables if table not in exports]:
        has_patient = likeness.get(table.path, (False,))[0]
        reason = reasons.get(table.path) or MissingKeyError(
            f"{table.path.name}, line {table.header_line}: the header has no {'visit' if has_patient else 'patient'} "
            "column, and another table has. Export it too, or clean this file into its own --out."
        )
        # Passing over another site's export because a key column is missing would lose that site's rows.
        if not exports or 2 * len(set(table.header) & set(exports[0].header)) <= len(set(exports[0].header)):
            inputs.pass_over(table.path, reason, width=len(table.header))
        elif best[0] or table.path in reasons:
            raise reason
        else:
            exports.append(table)
    if not exports:
        raise inputs.nothing_to_clean()
    return exports


def titles_of(table: Table, entries: list[Entry]) -> Titles:
    names = {place: entry.name for place, entry in match_entries(entries, table.header).items()}
    return Titles(table.header, names, table.labels or question_wordings(table))


def _below_its_headers(table: Table, inputs: Inputs) -> Table:
    data = without_further_headers(table)
    if data is not table:
        inputs.notices = [notice for notice in inputs.notices if notice not in table.notices] + data.notices
    return data


def _likeness(table: Table, settings: ConfigFile, entries: list[Entry]) -> tuple[bool, ...]:
    titles = titles_of(table, entries)
    keys = stated_keys(table, titles, settings)
    has_patient = bool(keys["patient"] or titles.usual("patient"))
    has_visit = has_patient and bool(keys["visit"] or titles.usual("visit"))
    return has_patient, has_visit, has_visit or (has_patient and bool(titles.possible("visit")))


def _is_redcap_records(table: Table) -> bool:
    has_system_column = any(title.startswith("redcap_") or title == "Complete?" for title in table.header)
    return has_system_column or (
        table.header[-1].endswith("_complete") and not any("visit" in key for key in table.keys)
    )


def rows_in_order_of(first: Table, table: Table) -> Iterator[tuple[int, list[str]]]:
    if table.header == first.header:
        return table.rows()
    wanted, places = numbered_titles(first.header), numbered_titles(table.header)
    if wanted.keys() != places.keys():
        lacking, having = (table, first) if wanted.keys() - places.keys() else (first, table)
        place = min(
            place
            for title, place in numbered_titles(having.header).items()
            if title not in wanted or title not in places
        )
        raise InputError(
            f"{lacking.path.name}: it lacks column {place + 1} of {having.path.name}, so the two cannot be stacked. "
            "Export both with the same columns, or clean each into its own --out. "
            "To join them, save them as sheets of one workbook, and list those under 'sheets' in study.yml."
        )
    order = [places[title] for title in wanted]
    return ((line, [cells[place] for place in order]) for line, cells in table.rows())
