"""Reading the sheets of a workbook that `sheets` in study.yml names, and suggesting that setting."""

import json
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from studymart.config.file import ConfigFile
from studymart.config.model import Keys
from studymart.errors import InputError, Notice, did_you_mean
from studymart.sources.files.discover import Inputs
from studymart.sources.files.other_rows import without_other_rows
from studymart.sources.files.table import Table, table_of
from studymart.sources.files.workbook import Workbook
from studymart.sources.tables.headers import without_further_headers
from studymart.sources.tables.sheet_join import Joined, join, why_not_joinable
from studymart.sources.tables.sheet_rows import SHEET_TITLE, Grain, SheetRows, find_links, numbered_titles, stacked

PLACE = ("sheets",)


@dataclass(frozen=True)
class SheetTable(Table):
    """The joined rows that come from one sheet. Its path only names it."""

    joined: Joined = field(default_factory=Joined, compare=False)
    lists_patients: bool = False


def with_stated_sheets(tables: list[Table], inputs: Inputs, settings: ConfigFile) -> list[Table]:
    """Each workbook that has the stated sheets is replaced by them. Without the setting, a notice suggests it."""
    books = {table.path: table.source for table in tables if isinstance(table.source, Workbook)}
    if not settings.config.sheets:
        for path, book in books.items():
            _suggest(path, book, inputs, settings.config.keys)
        return tables
    if not books:
        raise settings.error(PLACE, "no workbook is given. Pass it, or remove this setting.")
    wanted = {_plain(name) for names in settings.config.sheets for name in names}
    books = {path: book for path, book in books.items() if wanted & {*map(_plain, book.sheet_names)}} or books
    found: list[Table] = []
    for table in tables:
        if table.path in books:
            inputs.notices = [notice for notice in inputs.notices if notice not in table.notices]
        found += _read(table.path, books[table.path], inputs, settings) if table.path in books else [table]
    return found


def sheets_to_state(inputs: Inputs) -> list[list[str]]:
    """What `init` writes under `sheets`: the suggestion, if all workbooks get the same one."""
    found = [
        _suggestion(table.path, table.source, Keys()) if isinstance(table.source, Workbook) else []
        for table in inputs.data_tables
    ]
    return found[0] if found and all(each == found[0] for each in found) else []


def sheets_line(sheets: Sequence[Sequence[str]]) -> str:
    return "sheets: " + json.dumps([names if names[1:] else names[0] for names in sheets], ensure_ascii=False)


def _read(path: Path, book: Workbook, inputs: Inputs, settings: ConfigFile) -> list[Table]:
    keys, names = settings.config.keys, {_plain(name): name for name in book.sheet_names}
    listed = [name for group in settings.config.sheets for name in group]
    for name in listed:
        if _plain(name) not in names:
            offer = did_you_mean(name, book.sheet_names) or f" It has: {', '.join(book.sheet_names)}."
            raise settings.error(PLACE, f"{path.name} has no sheet '{name}', or it is empty.{offer}")
        if [*map(_plain, listed)].count(_plain(name)) > 1:
            raise settings.error(PLACE, f"'{name}' is listed twice. List it once.")
    groups = [[names[_plain(name)] for name in group] for group in settings.config.sheets]
    sheets = {name: _sheet(path, book, name) for group in groups for name in group}
    inputs.notices += [notice for table in sheets.values() for notice in table.notices]
    inputs.notices += [Notice(kind, path.name, text) for kind, text in book.said.items() if kind != "sheet_not_used"]
    if unused := [name for name in book.sheet_names if name not in sheets]:
        inputs.notices.append(
            Notice("sheet_not_used", path.name, f"Not under sheets, so not read: {', '.join(unused)}.")
        )
    if len(sheets) == 1:
        return list(sheets.values())
    parts = _parts(groups, sheets, keys)
    if problem := next(filter(None, (_overlap(part, keys) for part in parts)), None) or why_not_joinable(parts):
        raise settings.error(PLACE, f"in {path.name}, {problem}")
    joined = join(parts, keys.site)
    inputs.notices += [Notice(kind, path.name, message) for kind, message in joined.notices]
    rows = defaultdict(list)
    for row in joined.rows:
        rows[row.sheet].append((row.line, row.cells))
    return [_as_table(sheets[name], name, own, joined) for name, own in rows.items()] or list(sheets.values())[:1]


def _parts(groups: Sequence[Sequence[str]], sheets: dict[str, Table], keys: Keys) -> list[SheetRows]:
    """Sheets are stacked where they are listed together, or have the same titles."""
    stacks: dict[object, dict[str, Table]] = defaultdict(dict)
    for group in groups:
        likeness = tuple(group) if group[1:] else frozenset(numbered_titles(sheets[group[0]].header))
        stacks[likeness] |= {name: sheets[name] for name in group}
    parts = [stacked(stack) for stack in stacks.values()]
    find_links(parts, keys)
    return parts


def _overlap(part: SheetRows, keys: Keys) -> str | None:
    stated = [title for _, each in keys for title in ([each] if isinstance(each, str) else each or [])]
    if _plain(SHEET_TITLE) in map(_plain, stated) or not part.sheets_overlap():
        return None
    return (
        f"the same ids are on {part.named}. If each sheet is a visit, write 'keys: {{visit: {SHEET_TITLE}}}'. If each "
        f"is a site that numbers its own patients, write 'keys: {{site: {SHEET_TITLE}}}'. Leave out an old copy."
    )


def _as_table(sheet: Table, name: str, rows: list[tuple[int, list[str]]], joined: Joined) -> SheetTable:
    source = Workbook(name, [], 0, lambda: iter([(sheet.header_line, joined.header), *rows]))
    is_list = name in joined.patient_sheets
    return SheetTable(
        sheet.path, source, joined.header, sheet.header_line, 0, [], joined=joined, lists_patients=is_list
    )


def _sheet(path: Path, book: Workbook, name: str) -> Table:
    named = path.with_name(f"{path.name} ({name.replace('/', ' ')})")
    return without_further_headers(without_other_rows(table_of(named, book.sheet(name))))


def _suggest(path: Path, book: Workbook, inputs: Inputs, keys: Keys) -> None:
    for place, notice in enumerate(inputs.notices):
        if (notice.kind, notice.subject) == ("sheet_not_used", path.name):
            sheets = _suggestion(path, book, keys)
            advice = (
                f"To read the study's sheets as one table, write '{sheets_line(sheets)}' in study.yml."
                if sheets
                else "To read others, list them under 'sheets' in study.yml."
            )
            inputs.notices[place] = notice._replace(message=f"{notice.message} {advice}")


def _suggestion(path: Path, book: Workbook, keys: Keys) -> list[list[str]]:
    """The sheets of patients and of visits that go together without a question, unless that is the largest alone."""
    sheets = {}
    for name in book.sheet_names if book.other_sheets else ():
        with suppress(InputError):
            sheets[name] = _sheet(path, book, name)
    if not sheets:
        return []
    parts = [part for part in _parts([[name] for name in sheets], sheets, keys) if part.patient and part.rows]
    chosen: list[SheetRows] = []
    for part in sorted(parts, key=lambda part: (part.grain is Grain.LOG, -len(part.rows) * len(part.header))):
        # Beside a log, the visits' variables would be copied to each of its rows.
        crowds_visits = part.grain is Grain.LOG and any(each.visit for each in chosen)
        if not (crowds_visits or _overlap(part, keys) or _is_copy(part, chosen) or why_not_joinable([*chosen, part])):
            chosen.append(part)
    found = [part.names for part in parts if any(part is each for each in chosen)]
    return [] if found == [[book.sheet_name]] else found


def _is_copy(part: SheetRows, others: Sequence[SheetRows]) -> bool:
    """A sheet with mostly another's titles is an old copy or another visit, and the study must say which."""
    own = {_plain(title) for place, title in enumerate(part.header) if place not in part.patient + part.visit}
    return any(2 * len(own & {*map(_plain, other.header)}) >= len(own) for other in others)


def _plain(name: str) -> str:
    return " ".join(name.casefold().split())
