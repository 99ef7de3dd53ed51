"""Lay a record from project XML out as the rows of a raw flat CSV export."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from studymart.sources.redcap.odm_fields import GROUP_COLUMN, SURVEY_IDENTIFIER_COLUMN, Column, Definitions, as_exported
from studymart.sources.redcap.odm_stream import FormData, Subject
from studymart.sources.redcap.project import Project, Repeat

EVENT_COLUMN = "redcap_event_name"
INSTRUMENT_COLUMN = "redcap_repeat_instrument"
INSTANCE_COLUMN = "redcap_repeat_instance"


class RowKey(NamedTuple):
    """`instance` is 0 where nothing repeats."""

    event: str
    instrument: str = ""
    instance: int = 0


class RowLayout:
    """`conflicts` counts, by column, the values that contradict another for the same cell."""

    def __init__(self, project: Project, definitions: Definitions, *, has_events: bool) -> None:
        self._id_column = project.fields[0].name
        self._definitions = definitions
        self._repeats = set(project.repeats)
        self._designations = set(project.designations)
        self._event_places = {event.name: place for place, event in enumerate(project.events)}
        self._untouched_rows: dict[tuple[str, str], dict[str, str]] = {}
        self.conflicts: Counter[str] = Counter()
        keys = [self._id_column]
        keys += [EVENT_COLUMN] if has_events else []
        keys += [INSTRUMENT_COLUMN, INSTANCE_COLUMN] if project.repeats else []
        keys += [name for name in (GROUP_COLUMN, SURVEY_IDENTIFIER_COLUMN) if name in definitions.columns]
        self.header = list(dict.fromkeys([*keys, *definitions.columns]))

    def rows(self, subject: Subject) -> Iterator[list[str]]:
        groups = (value for form in subject.forms for item, value in form.items if item == GROUP_COLUMN and value)
        of_record = {self._id_column: subject.record_id, GROUP_COLUMN: next(groups, "")}
        entered = self._entered_by_row(subject)
        for key in sorted(entered, key=lambda key: (self._event_places.get(key.event, len(self._event_places)), key)):
            of_row = {
                EVENT_COLUMN: key.event,
                INSTRUMENT_COLUMN: key.instrument,
                INSTANCE_COLUMN: str(key.instance or ""),
            }
            for values in entered[key]:
                cells = self._untouched_row(key) | of_record | of_row | values
                yield [cells.get(name, "") for name in self.header]

    def _entered_by_row(self, subject: Subject) -> dict[RowKey, list[dict[str, str]]]:
        """A key has more than one row only when values contradict each other; then all are kept."""
        rows: dict[RowKey, list[dict[str, str]]] = {}
        # The id and the group sit in the first form even where that form has no data, and alone they make no row.
        with_data = [form for form in subject.forms if self._holds_data(form)]
        events_with_data = {form.event for form in with_data}
        for form in [*with_data, *(form for form in subject.forms if form.event not in events_with_data)]:
            versions = rows.setdefault(self._key(form), [{}])
            for item, text in form.items:
                column = self._definitions.columns[self._definitions.column_of_item[item]]
                value = as_exported(text, column.validation) if column.validation else text
                if column.name == self._id_column and subject.record_id:
                    if value not in ("", subject.record_id):
                        self.conflicts[column.name] += 1
                elif value and versions[-1].setdefault(column.name, value) != value:
                    self.conflicts[column.name] += 1
                    versions.append({column.name: value})
        return rows or {RowKey(""): [{}]}

    def _holds_data(self, form: FormData) -> bool:
        return any(item not in (self._id_column, GROUP_COLUMN) for item, _ in form.items)

    def _key(self, form: FormData) -> RowKey:
        if Repeat(form.event, form.form) in self._repeats:
            instance = form.form_instance if form.form_instance != 1 else form.event_instance
            return RowKey(form.event, form.form, instance)
        if Repeat(form.event, "") in self._repeats:
            return RowKey(form.event, "", form.event_instance if form.event_instance != 1 else form.form_instance)
        return RowKey(form.event)

    def _untouched_row(self, key: RowKey) -> dict[str, str]:
        """The XML leaves out a form that was never saved; a CSV export has zeros for its boxes and its status."""
        kind = (key.event, key.instrument)
        if kind not in self._untouched_rows:
            columns = self._definitions.columns.values()
            self._untouched_rows[kind] = {
                column.name: column.untouched for column in columns if column.untouched and self._belongs(column, key)
            }
        return self._untouched_rows[kind]

    def _belongs(self, column: Column, key: RowKey) -> bool:
        if key.instrument:
            return column.form == key.instrument
        is_designated = not self._event_places or (key.event, column.form) in self._designations
        return is_designated and Repeat(key.event, column.form) not in self._repeats
