"""What is known of a REDCap project apart from its records, whichever files it came from."""

import dataclasses
from dataclasses import dataclass
from typing import NamedTuple

from studymart.fields import Choice, Field


@dataclass(frozen=True)
class Event:
    name: str
    label: str
    arm: int = 1
    day_offset: float | None = None
    days_before: float | None = None
    days_after: float | None = None
    event_id: str | None = None


class Designation(NamedTuple):
    event: str
    form: str


class Repeat(NamedTuple):
    """`event` is empty in a classic project; `form` is empty when the whole event repeats."""

    event: str
    form: str


class Group(NamedTuple):
    """A data access group."""

    name: str
    label: str
    group_id: str | None = None


class QualityRule(NamedTuple):
    name: str
    logic: str


class FormCondition(NamedTuple):
    """A condition that opens a form. `event` is empty where it holds for every event."""

    form: str
    event: str
    logic: str


@dataclass
class Project:
    fields: list[Field] = dataclasses.field(default_factory=list)
    form_labels: dict[str, str] = dataclasses.field(default_factory=dict)
    events: list[Event] = dataclasses.field(default_factory=list)
    arms: dict[int, str] = dataclasses.field(default_factory=dict)
    designations: list[Designation] = dataclasses.field(default_factory=list)
    repeats: list[Repeat] = dataclasses.field(default_factory=list)
    forms_seen_repeating: set[str] = dataclasses.field(default_factory=set)
    groups: list[Group] = dataclasses.field(default_factory=list)
    missing_codes: list[Choice] = dataclasses.field(default_factory=list)
    quality_rules: list[QualityRule] = dataclasses.field(default_factory=list)
    form_conditions: list[FormCondition] = dataclasses.field(default_factory=list)
    title: str | None = None
    project_id: str | None = None
    server_url: str | None = None
    server_version: str | None = None

    @property
    def forms(self) -> list[str]:
        return list(dict.fromkeys(field.form for field in self.fields))
