"""REDCap's project XML (CDISC ODM), read as a project and the rows of a raw CSV export."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from xml.etree.ElementTree import Element

from studymart.errors import InputError, Notice
from studymart.sources.redcap.odm_fields import (
    GROUP_COLUMN,
    SURVEY_IDENTIFIER_COLUMN,
    Column,
    Definitions,
    read_definitions,
)
from studymart.sources.redcap.odm_rows import RowLayout
from studymart.sources.redcap.odm_setup import read_setup
from studymart.sources.redcap.odm_stream import Subject, read_parts
from studymart.sources.redcap.project import Project, Repeat


@dataclass
class ProjectXml:
    path: Path
    project: Project
    notices: list[Notice]
    _layout: RowLayout

    @property
    def header(self) -> list[str]:
        return self._layout.header

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number from 1. `notices` is complete once they are all read."""
        self._layout.conflicts.clear()
        subjects = (part for part in read_parts(self.path) if isinstance(part, Subject))
        yield from zip(count(1), (row for subject in subjects for row in self._layout.rows(subject)))
        for column, times in self._layout.conflicts.items():
            is_id = column == self.header[0]
            outcome = "The record's SubjectKey is used." if is_id else "Each is kept, on a row of its own."
            message = f"{self.path.name} contradicts itself on {times} value(s) of '{column}'. {outcome}"
            if (notice := Notice("xml_conflicting_values", column, message)) not in self.notices:
                self.notices.append(notice)


def read_project_xml(path: Path) -> ProjectXml:
    """Read the set-up, and go through the records once so that the header has a place for all they hold."""
    parts = read_parts(path)
    study = next(parts, None)
    if not isinstance(study, Element) or study.find("MetaDataVersion/ItemDef[@FieldType]") is None:
        raise InputError(
            f"{path.name}: the XML has no REDCap field definitions. "
            "Pass the data dictionary with it, or in REDCap use "
            "Project Setup > Other Functionality > Download metadata & data (XML)."
        )
    project = read_setup(study, path.name)
    definitions = read_definitions(study)
    project.fields = definitions.fields
    _check_record_id(study, project, path.name)
    xml = read_records_xml(path, parts, project, definitions)
    xml.notices += _slider_notices(project, path.name)
    return xml


def read_records_xml(
    path: Path, parts: Iterable[Element | Subject], project: Project, definitions: Definitions
) -> ProjectXml:
    """`parts` are the records of the file."""
    items, instances = _census(parts, path.name)
    notices = [
        *_add_undefined_items(items, definitions, path.name),
        *_add_undeclared_repeats(instances, project, path.name),
    ]
    has_events = bool(project.events) or any(event for event, *_ in instances)
    return ProjectXml(path, project, notices, RowLayout(project, definitions, has_events=has_events))


def _check_record_id(study: Element, project: Project, file_name: str) -> None:
    first = project.fields[0].name if project.fields else None
    stated = next(study.iter("MetaDataVersion")).get("RecordIdField") or first
    if first is None or stated != first:
        raise InputError(
            f"{file_name}: the record id field is not the first field of the first form. "
            "Export the whole project, with all its forms and fields."
        )


# Event, form, whether it is in a later instance of the event, and whether it is a later instance of the form.
Instances = set[tuple[str, str, bool, bool]]


def _census(parts: Iterable[Element | Subject], file_name: str) -> tuple[list[str], Instances]:
    items: dict[str, str] = {}
    instances: Instances = set()
    for part in parts:
        if not isinstance(part, Subject):
            raise InputError(f"{file_name}: the XML holds more than one study. Export each project by itself.")
        for form in part.forms:
            items.update(form.items)
            instances.add((form.event, form.form, form.event_instance != 1, form.form_instance != 1))
    return list(items), instances


def _add_undefined_items(items: list[str], definitions: Definitions, file_name: str) -> list[Notice]:
    notices = []
    for item in [*definitions.undefined, *items]:
        if item in definitions.column_of_item:
            continue
        definitions.column_of_item[item] = item
        if item not in definitions.columns and item not in (GROUP_COLUMN, SURVEY_IDENTIFIER_COLUMN):
            message = f"{file_name} uses '{item}' but does not define it. Any values it has are kept in a column."
            notices.append(Notice("xml_undefined_item", item, message))
        if item in items:
            definitions.columns.setdefault(item, Column(item))
    return notices


def _add_undeclared_repeats(instances: Instances, project: Project, file_name: str) -> list[Notice]:
    notices = []
    # Later instances of events come first, as they decide whether a form repeats by itself.
    for event, form, later_event, later_form in sorted(instances, key=lambda seen: (not seen[2], seen)):
        repeating = {repeat.form for repeat in project.repeats if repeat.event == event}
        if (later_event or later_form) and not repeating & {"", form}:
            repeat = Repeat(event, "" if later_event and not repeating else form)
            project.repeats.append(repeat)
            subject = repeat.form or event
            message = f"{file_name} has several instances of '{subject}', which is not set to repeat. All are kept."
            notices.append(Notice("xml_undeclared_repeat", subject, message))
    return notices


def _slider_notices(project: Project, file_name: str) -> list[Notice]:
    return [
        Notice(
            "xml_slider_range",
            field.name,
            f"{file_name} does not give the range of slider '{field.name}'. "
            "If it is not 0 to 100, set it under `limits` in study.yml.",
        )
        for field in project.fields
        if field.field_type == "slider" and not (field.minimum or field.maximum)
    ]
