"""The columns that a full export of a project would have, in their order."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from studymart.fields import FORM_STATUSES, Field, checkbox_column
from studymart.sources.redcap.labels import plain_text
from studymart.sources.redcap.project import Project

SYSTEM_COLUMNS = (
    ("redcap_event_name", "Event Name", "event"),
    ("redcap_repeat_instrument", "Repeat Instrument", "repeat_instrument"),
    ("redcap_repeat_instance", "Repeat Instance", "repeat_instance"),
    ("redcap_data_access_group", "Data Access Group", "site"),
    ("redcap_survey_identifier", "Survey Identifier", "survey_identifier"),
)
# The role of a column that holds all the ticks of a checkbox, until it is split into boxes.
COMBINED = "combined_boxes"
STATUS_CHOICES = " | ".join(f"{code}, {label}" for code, label in FORM_STATUSES)


@dataclass(frozen=True)
class Variable:
    """`title` is its header in a label export. A column that REDCap adds has a `role`, and a field made up for it."""

    name: str
    field: Field
    title: str
    code: str | None = None
    role: str | None = None
    other_title: str = ""


def export_variables(project: Project) -> list[Variable]:
    by_name: dict[str, Variable] = {}
    for variable in _variables(project):
        by_name.setdefault(variable.name, variable)
    return list(by_name.values())


def _variables(project: Project) -> Iterator[Variable]:
    names = {field.name for field in project.fields}
    record = project.fields[0]
    yield Variable(record.name, record, plain_text(record.label, names), role="record")
    for name, title, role in SYSTEM_COLUMNS:
        yield Variable(
            name, Field(name, "", label=title, identifier="y" * (role == "survey_identifier")), title, role=role
        )
    for form, fields in groupby(project.fields, key=lambda field: field.form):
        timestamp = Field(f"{form}_timestamp", form, label="Survey Timestamp", validation="datetime_seconds_ymd")
        if timestamp.name not in names:
            yield Variable(timestamp.name, timestamp, timestamp.label, role="timestamp")
        for field in fields:
            label = plain_text(field.label, names)
            if field.field_type == "checkbox":
                others = {code: f"{option} ({code})" for code, option in project.missing_codes} | field.whole_labels
                for code, option in [*field.choices, *project.missing_codes]:
                    title, other = (
                        f"{label} (choice={plain_text(text, names)})" for text in (option, others.get(code, option))
                    )
                    yield Variable(checkbox_column(field.name, code), field, title, code=code, other_title=other)
            elif field.field_type != "descriptive":
                yield Variable(field.name, field, label)
        status = Field(f"{form}_complete", form, "dropdown", "Complete?", choices_or_calculation=STATUS_CHOICES)
        if status.name not in names:
            yield Variable(status.name, status, status.label, role="status")
