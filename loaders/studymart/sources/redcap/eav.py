"""REDCap's EAV export, which has a row per stored value, read as the rows of a flat export."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from studymart.errors import InputError
from studymart.sources.files.table import Table
from studymart.sources.redcap.odm_fields import GROUP_COLUMN, SURVEY_IDENTIFIER_COLUMN
from studymart.sources.redcap.odm_rows import EVENT_COLUMN, INSTANCE_COLUMN, INSTRUMENT_COLUMN
from studymart.sources.redcap.project import Project
from studymart.sources.redcap.records import Rewritten, Rows, Source
from studymart.sources.redcap.stored_values import exported_fields
from studymart.sources.redcap.variables import export_variables

OWN_COLUMNS = {"record", "field_name", "value"}
KEY_COLUMNS = (EVENT_COLUMN, INSTRUMENT_COLUMN, INSTANCE_COLUMN)
EVENT_ID = "event_id"
GROUP_FIELD = "__GROUPID__"

# The record, then the event, instrument and instance.
Key = tuple[str, ...]


@dataclass
class _Row:
    line: int
    values: dict[str, str] = field(default_factory=dict)


def is_eav(table: Table, project: Project) -> bool:
    are_fields = {each.name for each in project.fields} >= OWN_COLUMNS
    return OWN_COLUMNS <= set(table.header) <= {*OWN_COLUMNS, *KEY_COLUMNS, EVENT_ID} and not are_fields


def read_eav(table: Table, project: Project) -> Source:
    """The ticks of a checkbox come as one cell, as a report gives them."""
    id_field = project.fields[0].name
    rows, groups = _gathered(table, project)
    seen = dict.fromkeys(name for versions in rows.values() for row in versions for name in row.values)
    keys = [id_field, *(name for place, name in enumerate(KEY_COLUMNS, start=1) if any(key[place] for key in rows))]
    keys += [name for name in (INSTRUMENT_COLUMN, INSTANCE_COLUMN) if name in table.header]
    keys += [GROUP_COLUMN] if groups else []
    header = list(dict.fromkeys([*keys, *(each.name for each in exported_fields(project, seen)), *seen]))

    def flat_rows() -> Rows:
        for key, versions in rows.items():
            keyed = dict(zip((id_field, *KEY_COLUMNS), key, strict=True)) | {GROUP_COLUMN: groups.get(key[0], "")}
            for row in versions:
                cells = row.values | keyed
                yield row.line, [cells.get(name, "") for name in header]

    return Rewritten(header, flat_rows)


def _gathered(table: Table, project: Project) -> tuple[dict[Key, list[_Row]], dict[str, str]]:
    """The rows of each key, and each record's group. Values that contradict each other get rows of their own."""
    checkboxes = {each.name for each in project.fields if each.field_type == "checkbox"}
    events = {event.event_id: event.name for event in project.events if event.event_id}
    group_names = {group.group_id: group.name for group in project.groups if group.group_id}
    rows: dict[Key, list[_Row]] = {}
    groups: dict[str, str] = {}
    visits: dict[Key, int] = {}
    for line, cells in _entries(table, project):
        record, name, value = cells["record"], cells["field_name"], cells["value"]
        event = cells.get(EVENT_COLUMN) or cells.get(EVENT_ID, "")
        # A classic project has one event, whose number says nothing.
        event = (
            "" if event.isdecimal() and not project.events and not project.designations else events.get(event, event)
        )
        visits.setdefault((record, event), line)
        if name in (GROUP_FIELD, GROUP_COLUMN):
            groups |= {record: group_names.get(value, value)} if value else {}
        elif name != project.fields[0].name:
            repeat = ("" if cells.get(column) == "NA" else cells.get(column, "") for column in KEY_COLUMNS[1:])
            versions = rows.setdefault((record, event, *repeat), [_Row(line)])
            earlier = versions[-1].values.get(name)
            if earlier and name in checkboxes:
                versions[-1].values[name] = f"{earlier},{value}"
            elif earlier and value and earlier != value:
                versions.append(_Row(line, {name: value}))
            else:
                versions[-1].values[name] = earlier or value
    # The id and the group are stored for every event, and make a row only where nothing else does.
    with_rows = {key[:2] for key in rows}
    rows |= {(*visit, "", ""): [_Row(line)] for visit, line in visits.items() if visit not in with_rows}
    return dict(sorted(rows.items(), key=lambda item: item[1][0].line)), groups


def _entries(table: Table, project: Project) -> Iterator[tuple[int, dict[str, str]]]:
    """Trimming takes off the tab that guards a value from spreadsheets."""
    header = table.header
    survey_names = {each.name for each in export_variables(project) if each.role == "timestamp"}
    survey_names.add(SURVEY_IDENTIFIER_COLUMN)
    for line, written in table.source.rows(bare_na_is_blank=False):
        cells = [cell.strip() for cell in written[table.margin :]]
        if line <= table.header_line:
            continue
        if len(cells) >= len(header) and not any(cells[len(header) :]):
            entry = dict(zip(header, cells, strict=False))
        elif name_place := next((place for place, cell in enumerate(cells) if cell in survey_names), None):
            # The rows of a survey's own columns may lack the keys that are blank.
            entry = dict(zip(header, cells[:name_place], strict=False))
            entry |= {"field_name": cells[name_place], "value": " ".join(cells[name_place + 1 :]).strip()}
        else:
            entry = {}
        if not entry.get("field_name", "").isidentifier() or "record" not in entry:
            raise InputError(
                f"{table.path.name}, line {line}: the row is not a record, a field name and a value. "
                "Mend the line or export again."
            )
        yield line, entry
